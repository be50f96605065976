/**
 * The estimators of Yu, Wang, Ai and Zhang (JASA, 2022), as {@code --method paper} and {@code
 * weighted}. {@link io.subglm.fit.paper.PaperEstimator} chooses among the paper's algorithms.
 */
package io.subglm.fit.paper;
