/** The bag, in a bare loop. */
@NullMarked
package io.mdt.jmh.bag;

import org.jspecify.annotations.NullMarked;
