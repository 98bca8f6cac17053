package io.mdt.runtime.ordered;

/** The requests of a replicated counter. Reads and adds alternate in phases, and a reset stops both. */
enum Op {
    READ,
    ADD,
    RESET;

    static final RequestClasses<Op> CLASSES = RequestClasses.<Op>builder()
            .concurrent(READ)
            .concurrent(ADD)
            .sequential(RESET)
            .conflict(READ, ADD)
            .conflict(RESET, READ)
            .conflict(RESET, ADD)
            .build();

    static EarlyScheduler.Builder<Op> scheduler(int workers) {
        return EarlyScheduler.builder(CLASSES).workers(workers);
    }
}
