/** Turns measurements into ratios and text. Nothing here runs a benchmark. */
@NullMarked
package io.mdt.jmh.report;

import org.jspecify.annotations.NullMarked;
