/**
 * The plumbing of any one job, which knows no statistics. {@link io.subglm.engine.job.JobRunner}
 * submits a {@link io.subglm.engine.job.JobSpec}, and {@link io.subglm.engine.job.Parcels} carry
 * objects through the shuffle.
 */
package io.subglm.engine.job;
