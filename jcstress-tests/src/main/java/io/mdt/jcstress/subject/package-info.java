/** The data types, each reduced to the operations that the shared scenarios race. */
@NullMarked
package io.mdt.jcstress.subject;

import org.jspecify.annotations.NullMarked;
