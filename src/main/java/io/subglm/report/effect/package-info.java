/**
 * What each part of a formula adds to the linear predictor, for the report's plots and for a
 * tariff. Start at {@link io.subglm.report.effect.TermEffects}.
 */
package io.subglm.report.effect;
