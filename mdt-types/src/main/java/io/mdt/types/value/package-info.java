/** Mergeable types over state of your own. {@link io.mdt.core} has the model and its happens-before rule. */
@NullMarked
package io.mdt.types.value;

import org.jspecify.annotations.NullMarked;
