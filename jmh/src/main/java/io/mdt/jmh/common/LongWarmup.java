package io.mdt.jmh.common;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a benchmark with so much code that the JIT, which shares the cores with its threads, needs this long at least. */
@Retention(RetentionPolicy.RUNTIME)
public @interface LongWarmup {
    int millis();
}
