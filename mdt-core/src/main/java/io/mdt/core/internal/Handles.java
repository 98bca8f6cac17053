package io.mdt.core.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds variable handles for static initializers. */
public final class Handles {
    private Handles() {}

    /** Returns the handle of an instance field of the class that made {@code lookup}. */
    public static VarHandle field(MethodHandles.Lookup lookup, String name, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), name, type);
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError("no field " + name + " in " + lookup.lookupClass(), missing);
        }
    }
}
