/** The benchmark of mdt-ratis. */
@NullMarked
package io.mdt.jmh.ratis;

import org.jspecify.annotations.NullMarked;
