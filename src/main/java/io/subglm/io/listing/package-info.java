/**
 * Finds the files that the input options mean, and the partitions that their folders name. Start at
 * {@link io.subglm.io.listing.Listing}.
 */
package io.subglm.io.listing;
