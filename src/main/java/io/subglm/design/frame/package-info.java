/**
 * From columns to variables. A {@link io.subglm.design.frame.ModelFrame} matches a formula with a
 * table and learns what its functions need; a {@link io.subglm.design.frame.FrameReader} then
 * computes the variables and leaves out the rows that cannot be used.
 */
package io.subglm.design.frame;
