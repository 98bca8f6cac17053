package io.mdt.cluster;

/** The engines, on each of which the suite runs. */
enum Backend {
    SQLITE,
    POSTGRESQL
}
