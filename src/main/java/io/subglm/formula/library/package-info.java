/**
 * Every function and operator of the formula language, one definition each. Start at {@link
 * io.subglm.formula.library.Library}.
 */
package io.subglm.formula.library;
