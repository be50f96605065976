/** Scoring rows with a saved model. Start at {@link io.subglm.predict.Predictor}. */
package io.subglm.predict;
