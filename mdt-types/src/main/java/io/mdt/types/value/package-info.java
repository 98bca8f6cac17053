/** Mergeable types over state of your own. The module's page says what weak, strong and exact mean. */
@NullMarked
package io.mdt.types.value;

import org.jspecify.annotations.NullMarked;
