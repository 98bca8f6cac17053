package io.mdt.runtime.replay;

/** How a run ended. The log stores the ordinals, so the order is fixed. */
enum Ending {
    /** Every thread finished, or one threw. */
    BY_ITSELF,
    DEADLOCK,
    /** Something from outside its threads stopped it: an interrupt, or a fault of the log. */
    STOPPED
}
