/**
 * What formats with typed columns share. A format implements {@link
 * io.subglm.io.columnar.ColumnarFile}, and {@link io.subglm.io.columnar.ColumnarRows} makes batches
 * of its cells.
 */
package io.subglm.io.columnar;
