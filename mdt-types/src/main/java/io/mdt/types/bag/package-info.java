/** A mergeable bag. The module's page says what weak, strong and exact mean. */
@NullMarked
package io.mdt.types.bag;

import org.jspecify.annotations.NullMarked;
