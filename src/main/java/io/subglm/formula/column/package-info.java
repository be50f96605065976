/**
 * Computing on a batch's columns: {@link io.subglm.formula.column.Expression} for numbers, and
 * {@link io.subglm.formula.column.TextOperations} for texts, which are touched once a label.
 * Formula functions are made of these.
 */
package io.subglm.formula.column;
