package io.mdt.jcstress.everytype;

import io.mdt.jcstress.subject.DataType;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Saves the time of a scenario on types that it would fit, but where all that it adds to the other scenarios is the life
 * cycle that every type shares.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Skips {
    DataType[] value();
}
