/** Runs benchmarks through JMH and reads its results. */
@NullMarked
package io.mdt.jmh.run;

import org.jspecify.annotations.NullMarked;
