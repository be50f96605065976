/**
 * A first look at a table: each column's type, missing values, levels or quantiles, and a
 * response's mean by level. One scan gives it, in memory that does not grow with the rows.
 */
package io.subglm.describe;
