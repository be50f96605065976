/**
 * The plumbing of any one job, which knows no statistics. {@link io.subglm.engine.job.JobRunner}
 * submits a {@link io.subglm.engine.job.JobSpec}, to Hadoop or to threads of this process, and
 * {@link io.subglm.engine.job.Parcels} carry objects through the shuffle.
 */
package io.subglm.engine.job;
