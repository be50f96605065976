/**
 * The output folder. {@link io.subglm.engine.workdir.ResultFolder} guards and replaces a result,
 * and {@link io.subglm.engine.workdir.WorkFolder} holds the lock and the stages to resume from.
 */
package io.subglm.engine.workdir;
