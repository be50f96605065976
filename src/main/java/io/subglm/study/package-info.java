/**
 * Experiments in memory: {@link io.subglm.study.Study} repeats fits, {@link
 * io.subglm.study.Comparison} ranks models, and {@link io.subglm.study.Simulator} makes data.
 */
package io.subglm.study;
