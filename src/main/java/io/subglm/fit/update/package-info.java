/**
 * Fits that can be carried on. Each part of the input has a stored sketch, and an update reads only
 * the parts that have none. Start at {@link io.subglm.fit.update.Update}.
 */
package io.subglm.fit.update;
