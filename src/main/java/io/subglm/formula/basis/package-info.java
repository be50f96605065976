/** The mathematics of splines and polynomials. Start at {@link io.subglm.formula.basis.Basis}. */
package io.subglm.formula.basis;
