package io.mdt.jcstress.subject;

/** What not every type has. */
public enum Feature {
    /** Weak reads, and strong reads that see the caller's pending updates. */
    LOCAL_READS,
    STRONG_UPDATES
}
