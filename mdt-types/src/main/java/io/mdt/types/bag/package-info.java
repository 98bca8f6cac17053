/** A mergeable bag. {@link io.mdt.core} has the model and its happens-before rule. */
@NullMarked
package io.mdt.types.bag;

import org.jspecify.annotations.NullMarked;
