package io.mdt.jmh.common;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a benchmark that is skipped on a JDK without virtual threads. */
@Retention(RetentionPolicy.RUNTIME)
public @interface NeedsVirtualThreads {}
