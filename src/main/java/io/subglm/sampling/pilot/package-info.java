/**
 * The first sample, drawn before anything is known of the table. Start at {@link
 * io.subglm.sampling.pilot.PilotPlan}, which is the scan; {@link
 * io.subglm.sampling.pilot.Stratifier} says which rows are kept beside the uniform ones.
 */
package io.subglm.sampling.pilot;
