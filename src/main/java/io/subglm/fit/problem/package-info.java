/**
 * What is to be fitted: the user's {@link io.subglm.fit.problem.FitOptions}, and the {@link
 * io.subglm.fit.problem.Problem} that the pilot makes of them.
 */
package io.subglm.fit.problem;
