/** What the tests of several modules share. */
@NullMarked
package io.mdt.testing;

import org.jspecify.annotations.NullMarked;
