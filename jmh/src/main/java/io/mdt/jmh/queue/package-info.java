/** The queue and the work deque, in bare loops. */
@NullMarked
package io.mdt.jmh.queue;

import org.jspecify.annotations.NullMarked;
