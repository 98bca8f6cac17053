/** Repeatable execution: the early scheduler, and schedules. */
@NullMarked
package io.mdt.jmh.ordered;

import org.jspecify.annotations.NullMarked;
