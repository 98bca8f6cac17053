/** Counts and quotas that several processes share through a database. Start at {@link io.mdt.cluster.Cluster}. */
@NullMarked
package io.mdt.cluster;

import org.jspecify.annotations.NullMarked;
