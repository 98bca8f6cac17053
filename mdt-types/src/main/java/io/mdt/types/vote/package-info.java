/** A mergeable tally of votes. {@link io.mdt.core} has the model and its happens-before rule. */
@NullMarked
package io.mdt.types.vote;

import org.jspecify.annotations.NullMarked;
