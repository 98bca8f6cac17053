/**
 * Deliberately broken twins of the types, which prove that the scenarios can fail. The build fails unless each test in
 * this package shows a forbidden outcome.
 */
@NullMarked
package io.mdt.jcstress.broken;

import org.jspecify.annotations.NullMarked;
