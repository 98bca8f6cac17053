/** A mergeable queue. {@link io.mdt.core} has the model and its happens-before rule. */
@NullMarked
package io.mdt.types.queue;

import org.jspecify.annotations.NullMarked;
