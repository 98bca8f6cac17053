/** Turns measurements into ratios, tables and charts. Nothing here runs a benchmark. */
@NullMarked
package io.mdt.jmh.report;

import org.jspecify.annotations.NullMarked;
