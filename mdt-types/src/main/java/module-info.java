import org.jspecify.annotations.NullMarked;

/** Mergeable counters and collections, one package per family. */
@NullMarked
module io.mdt.types {
    requires transitive io.mdt.core;
    requires static org.jspecify;

    exports io.mdt.types.bag;
    exports io.mdt.types.counter;
    exports io.mdt.types.limit;
    exports io.mdt.types.queue;
    exports io.mdt.types.set;
    exports io.mdt.types.value;
    exports io.mdt.types.vote;
}
