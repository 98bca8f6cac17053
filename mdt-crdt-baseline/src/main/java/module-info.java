import org.jspecify.annotations.NullMarked;

/** Textbook CRDTs on the Global-Local View model, as rivals in benchmarks and oracles in tests. */
@NullMarked
module io.mdt.crdt {
    requires transitive io.mdt.core;
    requires io.vavr;
    requires static org.jspecify;

    exports io.mdt.crdt;
}
