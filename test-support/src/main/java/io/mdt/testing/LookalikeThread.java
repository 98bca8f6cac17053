package io.mdt.testing;

import org.jspecify.annotations.Nullable;

/** A thread that claims the same id and hash code as all others of its class, and to be equal to them. */
public final class LookalikeThread extends Thread {
    /** Makes one, and does not start it. */
    public LookalikeThread(Runnable work) {
        super(work);
    }

    @Override
    @SuppressWarnings("deprecation") // Since Java 19, because it can be overridden like this.
    public long getId() {
        return 1;
    }

    @Override
    public int hashCode() {
        return 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LookalikeThread;
    }
}
