/**
 * A table on a Hadoop file system: its files, its columns and its splits. Start at {@link
 * io.subglm.io.Table}. An input format is added as one constant of {@code FileFormat}.
 */
package io.subglm.io;
