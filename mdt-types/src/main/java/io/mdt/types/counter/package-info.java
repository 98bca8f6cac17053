/** Mergeable counters. {@link io.mdt.core} has the model and its happens-before rule. */
@NullMarked
package io.mdt.types.counter;

import org.jspecify.annotations.NullMarked;
