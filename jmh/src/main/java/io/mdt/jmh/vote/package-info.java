/** The vote, in a bare loop. */
@NullMarked
package io.mdt.jmh.vote;

import org.jspecify.annotations.NullMarked;
