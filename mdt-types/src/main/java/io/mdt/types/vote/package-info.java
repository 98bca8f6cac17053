/** A mergeable tally of votes. The module's page says what weak, strong and exact mean. */
@NullMarked
package io.mdt.types.vote;

import org.jspecify.annotations.NullMarked;
