/** Mergeable counters. The module's page says what weak, strong and exact mean. */
@NullMarked
package io.mdt.types.counter;

import org.jspecify.annotations.NullMarked;
