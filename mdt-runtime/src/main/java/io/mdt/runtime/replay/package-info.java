/** Makes the order in which a group of threads synchronizes repeatable. */
@NullMarked
package io.mdt.runtime.replay;

import org.jspecify.annotations.NullMarked;
