import org.jspecify.annotations.NullMarked;

/** The Global-Local View model: views, their life cycle and merge policies. */
@NullMarked
@SuppressWarnings("module") // The modules that share the internal package are built after this one.
module io.mdt.core {
    requires static org.jspecify;

    exports io.mdt.core;
    exports io.mdt.core.internal to
            io.mdt.types,
            io.mdt.crdt,
            io.mdt.runtime,
            io.mdt.cluster,
            io.mdt.ratis;
}
