/**
 * Runs steps as MapReduce jobs. {@link io.subglm.engine.mapreduce.Chain} serves the commands, and
 * the paper's three jobs are {@link io.subglm.engine.mapreduce.PilotJob}, {@link
 * io.subglm.engine.mapreduce.SubsampleJob} and {@link io.subglm.engine.mapreduce.CombineJob}.
 */
package io.subglm.engine.mapreduce;
