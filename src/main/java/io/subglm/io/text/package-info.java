/**
 * Text files: their encodings, and the lines that belong to a split. Start at {@link
 * io.subglm.io.text.TextRows}.
 */
package io.subglm.io.text;
