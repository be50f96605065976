/**
 * Pages, plots and numbers as text, with no knowledge of models. Start at {@link
 * io.subglm.report.layout.Page} and {@link io.subglm.report.layout.Plot}.
 */
package io.subglm.report.layout;
