/**
 * What the readers of all formats share: they take an {@link io.subglm.io.file.OpenFile} and give
 * {@link io.subglm.io.file.FileRows}.
 */
package io.subglm.io.file;
