/** Runs jcstress as a step of the build. */
@NullMarked
package io.mdt.jcstress.launcher;

import org.jspecify.annotations.NullMarked;
