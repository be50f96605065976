/**
 * What stands for the rows of a table once they have been read. Start at {@link
 * io.subglm.fit.sketch.Sketch}: the deviance of all rows as a function of β, and its error.
 */
package io.subglm.fit.sketch;
