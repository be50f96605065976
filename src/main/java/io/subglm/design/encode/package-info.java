/**
 * From variables to the design matrix. {@link io.subglm.design.encode.Design} lays out and names
 * the columns as R does, and fills a {@link io.subglm.design.encode.DesignBatch}, which holds only
 * the non-zeros; {@link io.subglm.design.encode.Products} multiplies with it.
 */
package io.subglm.design.encode;
