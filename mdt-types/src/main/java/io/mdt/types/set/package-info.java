/** A mergeable sorted set. The module's page says what weak, strong and exact mean. */
@NullMarked
package io.mdt.types.set;

import org.jspecify.annotations.NullMarked;
