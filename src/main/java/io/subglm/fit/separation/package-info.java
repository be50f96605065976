/** Leaves out the rows that only infinite estimates would fit. */
package io.subglm.fit.separation;
