/** The short comparison, {@code mvn -q -Pcompare}, and the suite, {@code mvn -q -Pbenchmarks}: rows and entry points. */
@NullMarked
package io.mdt.jmh;

import org.jspecify.annotations.NullMarked;
