/**
 * The terms s() and te(). A {@link io.subglm.formula.smooth.SmoothTerm} is what the formula says,
 * and a {@link io.subglm.formula.smooth.SmoothBasis} the columns and penalties that the rows make
 * of it. The mathematics is in Wood, Generalized Additive Models, 2nd edition, chapter 5.
 */
package io.subglm.formula.smooth;
