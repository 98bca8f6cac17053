/**
 * The JMH benchmarks: one class for each job, with our type and its rivals as the parameter {@code contender}.
 *
 * <p>All contenders of a benchmark run the same loop on the same elements, which are boxed beforehand. Merges happen
 * inside the measured time. Each benchmark checks its final total, so that lost work fails the run and cannot look
 * fast. Our types are called on the object, which looks up the thread's view on every call, unless the contender is
 * {@link Contender#MDT_VIEW}.
 *
 * <p>A whole program starts threads of its own, so it runs on one JMH thread. Its score counts the operations of its
 * default {@code size}: with another size, give JMH their number as {@code -opi}.
 */
@NullMarked
package io.mdt.jmh.workload;

import org.jspecify.annotations.NullMarked;
