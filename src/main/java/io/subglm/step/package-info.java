/**
 * The contract between a computation and the engines that run it. Start at {@link
 * io.subglm.step.Step}: one read of the table, and the conclusion drawn from it.
 */
package io.subglm.step;
