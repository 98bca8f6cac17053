/** The experiments of the dissertation that the model comes from. */
@NullMarked
package io.mdt.jmh.thesis;

import org.jspecify.annotations.NullMarked;
