-- The tables of mdt-cluster, format version 1. Times are milliseconds since 1970, by the database's clock.

CREATE TABLE mdt_meta (
    version INTEGER PRIMARY KEY,
    -- An exact read raises it, and waits until every session has reached it.
    epoch BIGINT NOT NULL
);

INSERT INTO mdt_meta VALUES (1, 1);

CREATE TABLE mdt_objects (
    name TEXT COLLATE "C" PRIMARY KEY,
    -- 1 for a counter, 2 for a counter map, 3 for a quota
    kind INTEGER NOT NULL
);

CREATE TABLE mdt_sessions (
    id TEXT COLLATE "C" PRIMARY KEY,
    -- The number of the last batch that has been counted.
    batch BIGINT NOT NULL,
    -- Null until the first sync, so no exact read waits for a start that had no answer.
    epoch BIGINT,
    -- The number of the last drop or change of a limit.
    command BIGINT NOT NULL,
    timeout_ms BIGINT NOT NULL,
    seen_at BIGINT NOT NULL,
    -- When another process found it silent, if it still is.
    suspected_at BIGINT
);

CREATE TABLE mdt_totals (
    name TEXT COLLATE "C" NOT NULL,
    key TEXT COLLATE "C" NOT NULL,
    value BIGINT NOT NULL,
    PRIMARY KEY (name, key)
);

CREATE TABLE mdt_quotas (
    name TEXT COLLATE "C" PRIMARY KEY,
    quota_limit BIGINT NOT NULL,
    -- 0 if the room never renews
    window_ms BIGINT NOT NULL,
    window_start BIGINT NOT NULL,
    -- Random at first, and one more in each window. Room can be given back only in the term that leased it.
    term BIGINT NOT NULL,
    leased BIGINT NOT NULL,
    last_grant BIGINT NOT NULL
);

-- The answer to each session's last request for room, in case it asks again.
CREATE TABLE mdt_leases (
    session_id TEXT COLLATE "C" NOT NULL,
    name TEXT COLLATE "C" NOT NULL,
    request BIGINT NOT NULL,
    term BIGINT NOT NULL,
    granted BIGINT NOT NULL,
    PRIMARY KEY (session_id, name)
);

-- Syncs append here, and so never wait for each other. The rows are later folded into mdt_totals.
CREATE TABLE mdt_deltas (
    id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name TEXT COLLATE "C" NOT NULL,
    entries INTEGER NOT NULL,
    keys TEXT[] COLLATE "C" NOT NULL,
    amounts BIGINT[] NOT NULL
);

-- Adding the halves apart makes a sum wrap as a Java long does.
CREATE VIEW mdt_counts (name, key, value) AS
SELECT name, key,
    ((sum(value >> 32)::BIGINT + (sum(value & 4294967295)::BIGINT >> 32)) << 32)
        | (sum(value & 4294967295)::BIGINT & 4294967295)
FROM (
    SELECT name, key, value FROM mdt_totals
    UNION ALL
    SELECT name, key, value FROM mdt_deltas, unnest(keys, amounts) AS entry (key, value)
) AS parts
GROUP BY name, key;
