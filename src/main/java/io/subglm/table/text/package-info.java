/**
 * Delimited bytes to batches, without files or splits. {@link io.subglm.table.text.LayoutFinder}
 * reads a head, {@link io.subglm.table.text.Survey} settles the types, and {@link
 * io.subglm.table.text.CsvScanner} reads the rows.
 */
package io.subglm.table.text;
