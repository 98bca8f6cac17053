/** A queue to hand work over, and a deque to share it. The module's page says what weak, strong and exact mean. */
@NullMarked
package io.mdt.types.queue;

import org.jspecify.annotations.NullMarked;
