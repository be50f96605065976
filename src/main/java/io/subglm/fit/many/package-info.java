/**
 * Many fits in shared scans, for {@code --models} and {@code --by}. Each {@link
 * io.subglm.fit.many.Member} is an ordinary chain of steps, and a {@link
 * io.subglm.fit.many.SharedStep} takes the next step of all of them in one read. Start at {@link
 * io.subglm.fit.many.ManyPlan}.
 */
package io.subglm.fit.many;
