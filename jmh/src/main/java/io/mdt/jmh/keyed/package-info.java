/**
 * The benchmarks of the keyed executor. JMH's thread submits a round of tasks, and is parked until they have run. An
 * operation is one task, and {@code size} is the number of tasks in a round: with another size, give it to JMH as
 * {@code -opi} too.
 *
 * <p>The unbalanced, penalty and cache-efficient loads follow the microbenchmarks of the Mely runtime.
 */
@NullMarked
package io.mdt.jmh.keyed;

import org.jspecify.annotations.NullMarked;
