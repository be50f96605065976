/**
 * The compressions of text files. Each is one constant of {@link
 * io.subglm.io.compression.Compression}.
 */
package io.subglm.io.compression;
