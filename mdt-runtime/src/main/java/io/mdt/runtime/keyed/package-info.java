/** An executor that runs the tasks of one key in order, and those of different keys in parallel. */
@NullMarked
package io.mdt.runtime.keyed;

import org.jspecify.annotations.NullMarked;
