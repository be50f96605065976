/**
 * Judges saved models on a table, in one scan. Start at {@link io.subglm.evaluate.EvaluationStep},
 * which concludes in an {@link io.subglm.evaluate.Evaluation}.
 */
package io.subglm.evaluate;
