/** What all benchmarks share. {@link io.mdt.jmh.common.AbstractBenchmark} has their rules. */
@NullMarked
package io.mdt.jmh.common;

import org.jspecify.annotations.NullMarked;
