/** Limits on concurrency and on rates, for any number of threads. */
@NullMarked
package io.mdt.types.limit;

import org.jspecify.annotations.NullMarked;
