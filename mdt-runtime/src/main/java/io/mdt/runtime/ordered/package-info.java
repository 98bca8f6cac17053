/** Runs an ordered log in parallel, with the results that one thread would give. */
@NullMarked
package io.mdt.runtime.ordered;

import org.jspecify.annotations.NullMarked;
