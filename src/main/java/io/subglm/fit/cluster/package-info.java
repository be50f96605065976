/**
 * Cluster-robust errors. Start at {@link io.subglm.fit.cluster.SandwichStep}: one read at the
 * estimate, which sums each cluster's scores in the block that its key is dealt to.
 */
package io.subglm.fit.cluster;
