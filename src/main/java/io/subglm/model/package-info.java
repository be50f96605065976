/**
 * The saved model. {@link io.subglm.model.ModelAssembler} lays a result out as model.json, and
 * {@link io.subglm.model.Model} reads it.
 */
package io.subglm.model;
