/**
 * The text of R formulas. {@link io.subglm.formula.syntax.Formula} parses one into trees of {@link
 * io.subglm.formula.syntax.Syntax}, and {@link io.subglm.formula.syntax.TermAlgebra} expands its
 * right side into terms. Nothing here computes a value.
 */
package io.subglm.formula.syntax;
