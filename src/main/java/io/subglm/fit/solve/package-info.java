/**
 * Solving one weighted estimating equation. {@link io.subglm.fit.solve.Equation} states it, and
 * {@link io.subglm.fit.solve.NewtonSolver} solves it.
 */
package io.subglm.fit.solve;
