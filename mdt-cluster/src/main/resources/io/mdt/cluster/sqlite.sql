-- The tables of mdt-cluster, format version 1. Times are milliseconds since 1970, by the database's clock.

CREATE TABLE mdt_meta (
    version INTEGER PRIMARY KEY,
    -- An exact read raises it, and waits until every session has reached it.
    epoch INTEGER NOT NULL
);

INSERT INTO mdt_meta VALUES (1, 1);

CREATE TABLE mdt_objects (
    name TEXT PRIMARY KEY,
    -- 1 for a counter, 2 for a counter map, 3 for a quota
    kind INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE mdt_sessions (
    id TEXT PRIMARY KEY,
    -- The number of the last batch that has been counted.
    batch INTEGER NOT NULL,
    -- Null until the first sync, so no exact read waits for a start that had no answer.
    epoch INTEGER,
    -- The number of the last drop or change of a limit.
    command INTEGER NOT NULL,
    timeout_ms INTEGER NOT NULL,
    seen_at INTEGER NOT NULL,
    -- When another process found it silent, if it still is.
    suspected_at INTEGER
) WITHOUT ROWID;

CREATE TABLE mdt_totals (
    name TEXT NOT NULL,
    key TEXT NOT NULL,
    value INTEGER NOT NULL,
    PRIMARY KEY (name, key)
) WITHOUT ROWID;

CREATE TABLE mdt_quotas (
    name TEXT PRIMARY KEY,
    quota_limit INTEGER NOT NULL,
    -- 0 if the room never renews
    window_ms INTEGER NOT NULL,
    window_start INTEGER NOT NULL,
    -- Random at first, and one more in each window. Room can be given back only in the term that leased it.
    term INTEGER NOT NULL,
    leased INTEGER NOT NULL,
    last_grant INTEGER NOT NULL
) WITHOUT ROWID;

-- The answer to each session's last request for room, in case it asks again.
CREATE TABLE mdt_leases (
    session_id TEXT NOT NULL,
    name TEXT NOT NULL,
    request INTEGER NOT NULL,
    term INTEGER NOT NULL,
    granted INTEGER NOT NULL,
    PRIMARY KEY (session_id, name)
) WITHOUT ROWID;

CREATE VIEW mdt_counts (name, key, value) AS SELECT name, key, value FROM mdt_totals;
