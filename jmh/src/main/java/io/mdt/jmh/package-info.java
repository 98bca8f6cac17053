/** The short comparison that {@code mvn -q -Pcompare} prints: what it holds, and its entry point. */
@NullMarked
package io.mdt.jmh;

import org.jspecify.annotations.NullMarked;
