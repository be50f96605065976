/**
 * A saved model in the forms that other systems take: a {@link io.subglm.export.Tariff}, and SQL.
 */
package io.subglm.export;
