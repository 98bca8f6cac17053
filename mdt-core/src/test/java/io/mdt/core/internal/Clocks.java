package io.mdt.core.internal;

import java.lang.reflect.Field;

/** Finds an object's clock, so that a test can make the ticks itself. */
final class Clocks {
    private Clocks() {}

    static MergeClock of(GlobalView<?> object) {
        try {
            Field clock = GlobalView.class.getDeclaredField("clock");
            clock.setAccessible(true);
            return (MergeClock) clock.get(object);
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError("no clock", missing);
        }
    }
}
