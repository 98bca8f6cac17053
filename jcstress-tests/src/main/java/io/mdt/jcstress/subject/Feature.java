package io.mdt.jcstress.subject;

/** What not every type has. */
public enum Feature {
    /** Weak reads, and strong reads that see the caller's pending updates. */
    LOCAL_READS,
    /** Weak reads that all use one snapshot, and not one for each key. */
    WHOLE_SNAPSHOTS,
    /** Reads of the global view that leave other threads' pending updates alone. */
    STRONG_READS,
    STRONG_UPDATES,
    /** A scenario that needs them runs on them. */
    SHARED_VIEWS
}
