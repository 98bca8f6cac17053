/** Turns scenarios into jcstress tests as a step of the build. */
@NullMarked
package io.mdt.jcstress.generator;

import org.jspecify.annotations.NullMarked;
