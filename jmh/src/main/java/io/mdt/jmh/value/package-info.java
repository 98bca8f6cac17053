/** Statistics, histograms and values of the user's own, in bare loops. */
@NullMarked
package io.mdt.jmh.value;

import org.jspecify.annotations.NullMarked;
