/** Symmetric matrices, and {@link io.subglm.linalg.Cholesky}, which skips columns as R does. */
package io.subglm.linalg;
