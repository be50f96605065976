/**
 * Turns stored values into numbers, levels and missing values, by the same rules for every format.
 * Start at {@link io.subglm.table.convert.ColumnFiller}.
 */
package io.subglm.table.convert;
