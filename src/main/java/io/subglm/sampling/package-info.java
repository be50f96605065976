/**
 * What every sample is made of: {@link io.subglm.sampling.Draws}, the hashed random numbers, and
 * {@link io.subglm.sampling.Sample}, the drawn rows with their Horvitz-Thompson weights 1/p.
 */
package io.subglm.sampling;
