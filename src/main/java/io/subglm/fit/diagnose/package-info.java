/**
 * Aliasing and separation. {@link io.subglm.fit.diagnose.Identification} says which coefficients
 * the data determine, and {@link io.subglm.fit.diagnose.Diagnosis} puts findings into words.
 */
package io.subglm.fit.diagnose;
