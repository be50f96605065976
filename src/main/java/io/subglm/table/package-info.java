/**
 * Rows as the rest of subglm sees them: batches of columns, whatever file they came from. Start at
 * {@link io.subglm.table.RowBatch}; {@link io.subglm.table.RowTally} accounts for every row read.
 */
package io.subglm.table;
