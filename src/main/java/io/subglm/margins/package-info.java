/**
 * Average marginal effects of a saved model. Each is a weighted mean over the rows, and so is its
 * gradient by β, so one scan gives all of them with their errors by the delta method.
 */
package io.subglm.margins;
