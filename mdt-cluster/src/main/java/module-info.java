import org.jspecify.annotations.NullMarked;

/** Counts and quotas that several processes share through PostgreSQL or a SQLite file. */
@NullMarked
module io.mdt.cluster {
    requires io.mdt.types;
    requires transitive java.sql;
    requires static org.jspecify;

    exports io.mdt.cluster;
}
