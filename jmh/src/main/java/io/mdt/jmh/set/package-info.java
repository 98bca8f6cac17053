/** The sorted set, in a bare loop. */
@NullMarked
package io.mdt.jmh.set;

import org.jspecify.annotations.NullMarked;
