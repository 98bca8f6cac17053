/** Programs with real input or a realistic shape, which make their keys and elements inside the measured time. */
@NullMarked
package io.mdt.jmh.programs;

import org.jspecify.annotations.NullMarked;
