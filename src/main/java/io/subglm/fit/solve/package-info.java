/**
 * Minimising a sketch plus a {@link io.subglm.fit.solve.Penalty}. Start at {@link
 * io.subglm.fit.solve.Solver}. {@link io.subglm.fit.solve.Identification} says which coefficients
 * the minimum determines.
 */
package io.subglm.fit.solve;
