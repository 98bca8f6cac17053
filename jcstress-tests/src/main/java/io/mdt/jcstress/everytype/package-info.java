/**
 * Races that every type must survive.
 *
 * <p>A scenario is an abstract class that holds the actors and the outcomes, written once against a {@link Subject}.
 * One nested subclass per type makes it a test. Those subclasses hold no logic: they override each actor only because
 * jcstress inherits outcomes but not actors.
 */
@NullMarked
package io.mdt.jcstress.everytype;

import org.jspecify.annotations.NullMarked;
