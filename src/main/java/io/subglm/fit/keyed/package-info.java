/**
 * Sums by key, for more keys than a model could have columns: clusters, absorbed levels and pairs
 * of levels. A task adds to {@link io.subglm.fit.keyed.KeyedSums} through a {@link
 * io.subglm.fit.keyed.Shuffle}, which sends each key's sums to one block.
 */
package io.subglm.fit.keyed;
