/** The counters, in bare loops. */
@NullMarked
package io.mdt.jmh.counter;

import org.jspecify.annotations.NullMarked;
