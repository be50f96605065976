/**
 * How a function is defined and called. The {@link io.subglm.formula.function.Compiler} matches a
 * call's arguments with a {@link io.subglm.formula.function.Definition}, checks their types and
 * runs its body, which gives a {@link io.subglm.formula.function.Value} or asks a question of the
 * data.
 */
package io.subglm.formula.function;
