/** Short programs to copy. Every Java snippet in the README and the docs is an excerpt of one of them. */
@NullMarked
package io.mdt.examples;

import org.jspecify.annotations.NullMarked;
