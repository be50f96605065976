/**
 * The order of a fit, written once. {@link io.subglm.fit.FitPlan} gives the first step, {@link
 * io.subglm.fit.PilotStep} hands over to the chosen estimator, and its rounds follow until one of
 * them ends in a result. The subpackages hold the estimators and their parts.
 */
package io.subglm.fit;
