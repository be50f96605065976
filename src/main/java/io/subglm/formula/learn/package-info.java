/**
 * What a formula learns from all rows. A {@link io.subglm.formula.learn.Statistic} gathers it in
 * bounded memory, and {@link io.subglm.formula.learn.Learnt} is what a model keeps of it.
 */
package io.subglm.formula.learn;
