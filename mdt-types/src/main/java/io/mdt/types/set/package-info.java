/** A mergeable sorted set. {@link io.mdt.core} has the model and its happens-before rule. */
@NullMarked
package io.mdt.types.set;

import org.jspecify.annotations.NullMarked;
