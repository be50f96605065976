/**
 * The one exception for bad input, {@link io.subglm.error.InputException}. This package is public.
 */
package io.subglm.error;
