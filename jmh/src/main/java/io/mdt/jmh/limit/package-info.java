/** Limits on concurrency and on rates. */
@NullMarked
package io.mdt.jmh.limit;

import org.jspecify.annotations.NullMarked;
