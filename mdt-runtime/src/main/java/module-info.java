import org.jspecify.annotations.NullMarked;

/** Executors that know when to merge. */
@NullMarked
module io.mdt.runtime {
    requires transitive io.mdt.core;
    requires static org.jspecify;

    exports io.mdt.runtime.keyed;
    exports io.mdt.runtime.ordered;
    exports io.mdt.runtime.replay;
    exports io.mdt.runtime.stage;
}
