/**
 * What lets Hadoop run well inside this process: the tuning of local jobs, clean-ups on a signal,
 * and the form in which objects are stored. Start at {@link io.subglm.engine.runtime.LocalRunner}.
 */
package io.subglm.engine.runtime;
