/** Decodes Parquet. Start at {@link io.subglm.io.parquet.ParquetFile}. */
package io.subglm.io.parquet;
