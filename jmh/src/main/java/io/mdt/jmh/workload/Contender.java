package io.mdt.jmh.workload;

/** Everything that is measured. Each benchmark's {@code contender} parameter lists those that can do its job. */
public enum Contender {
    MDT("MDT"),
    MDT_VIEW("MDT, held view"),
    MDT_STRONG("MDT, strong operations"),
    MDT_COMPARATOR("MDT, with a comparator"),
    MDT_BOUNDED("MDT, bounded counter"),
    MDT_THREE_WAY("MDT, three-way merge"),
    UNSYNCHRONIZED("unsynchronized long"),
    THREAD_LOCAL("ThreadLocal"),
    ATOMIC_LONG("AtomicLong"),
    LONG_ADDER("LongAdder"),
    STRIPED_COUNTER("JCTools striped counter"),
    LOCK("ReentrantLock"),
    MAP_CRDT("MapCrdtCounter"),
    ARRAY_CRDT("ArrayCrdtCounter"),
    CAS_LOOP("CAS loop"),
    LINKED_QUEUE("ConcurrentLinkedQueue"),
    SYNCHRONIZED_LIST("synchronized list"),
    SKIP_LIST_SET("ConcurrentSkipListSet"),
    SYNCHRONIZED_TREE_SET("synchronized TreeSet"),
    HASH_SET("unsorted hash set"),
    MPMC_ARRAY_QUEUE("MpmcArrayQueue"),
    MPMC_XADD_QUEUE("MpmcUnboundedXaddArrayQueue"),
    MDT_SHARED_QUEUE("MDT, shared queue"),
    MDT_PINNED("MDT, pinned keys"),
    MDT_SENDER_INITIATED("MDT, sender-initiated"),
    MDT_HYBRID("MDT, hybrid"),
    MDT_NO_PENALTY("MDT, no penalty"),
    SEQUENTIAL_EXECUTORS("Guava sequential executors"),
    HASH_BUCKETS("executor per hash bucket"),
    ATOMIC_LONG_MAP("map of AtomicLong"),
    LONG_ADDER_MAP("map of LongAdder"),
    MULTISET("ConcurrentHashMultiset"),
    UNSHARED_MAPS("unshared HashMap per thread"),
    RECORDER("HdrHistogram Recorder"),
    ADDERS_AND_ACCUMULATORS("LongAdders and LongAccumulators"),
    ATOMIC_REFERENCE("AtomicReference"),
    ARRAY_BLOCKING_QUEUE("ArrayBlockingQueue"),
    LINKED_BLOCKING_QUEUE("LinkedBlockingQueue"),
    FORK_JOIN("ForkJoinPool"),
    FORK_JOIN_CUTOFF("ForkJoinPool with a cutoff"),
    LINKED_DEQUES("ConcurrentLinkedDeque per worker"),
    EARLY_BARRIER("barrier"),
    EARLY_SPINNING("spinning"),
    EARLY_STEALING("stealing"),
    SEQUENTIAL_REPLICA("sequential execution"),
    GRAPH_SCHEDULER("dependency graph"),
    SEQUENTIAL_WRITES("writes as a sequential class"),
    SCHEDULE_DETERMINISTIC("deterministic"),
    SCHEDULE_RECORDING("recording"),
    SCHEDULE_REPLAYING("replaying");

    private final String label;

    Contender(String label) {
        this.label = label;
    }

    /** Returns the name that reports show. */
    public String label() {
        return label;
    }

    public IllegalArgumentException unsupported() {
        return new IllegalArgumentException("contender does not take part in this benchmark: " + name());
    }
}
