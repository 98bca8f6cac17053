/**
 * Races that every type must survive, each written once as a {@link io.mdt.jcstress.everytype.Scenario}. The numbers in
 * their outcomes are explained in {@link io.mdt.jcstress.subject.Subject}.
 */
@NullMarked
package io.mdt.jcstress.everytype;

import org.jspecify.annotations.NullMarked;
