/** Absorbed effects: Newton's method on all rows, with the effects eliminated level by level. */
package io.subglm.fit.absorb;
