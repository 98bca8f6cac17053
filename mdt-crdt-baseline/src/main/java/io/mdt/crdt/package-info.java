/**
 * Textbook CRDTs in which the global view and every local view is a replica.
 *
 * <p>They keep the contract of {@linkplain io.mdt.core the model} and share its life cycle with the mergeable types, so
 * a benchmark between the two measures the data structure alone. They are written to be plainly right, which also makes
 * them oracles for tests. Programs should use {@code mdt-types}.
 */
@NullMarked
package io.mdt.crdt;

import org.jspecify.annotations.NullMarked;
