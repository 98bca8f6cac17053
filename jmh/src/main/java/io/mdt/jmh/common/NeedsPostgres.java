package io.mdt.jmh.common;

import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a benchmark that is skipped where PostgreSQL's programs are not installed. */
@Inherited
@Retention(RetentionPolicy.RUNTIME)
public @interface NeedsPostgres {}
