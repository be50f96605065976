/**
 * Many scans in one read of the table, each under a key: a model, a group of {@code --by}, or a
 * term that is left out. Start at {@link io.subglm.fit.shared.SharedScan}.
 */
package io.subglm.fit.shared;
