/**
 * A model's mean as one SQL expression. Start with {@link io.subglm.export.sql.ScoringSql}, which
 * adds up the terms; {@code Translator} turns their variables into SQL.
 */
package io.subglm.export.sql;
