SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.mdt_deltas (
    id bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    entries integer NOT NULL,
    keys text[] NOT NULL COLLATE pg_catalog."C",
    amounts bigint[] NOT NULL
);

CREATE TABLE public.mdt_totals (
    name text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    value bigint NOT NULL
);

CREATE VIEW public.mdt_counts AS
 SELECT parts.name,
    parts.key,
    ((((sum((parts.value >> 32)))::bigint + ((sum((parts.value & '4294967295'::bigint)))::bigint >> 32)) << 32) | ((sum((parts.value & '4294967295'::bigint)))::bigint & '4294967295'::bigint)) AS value
   FROM ( SELECT mdt_totals.name,
            mdt_totals.key,
            mdt_totals.value
           FROM public.mdt_totals
        UNION ALL
         SELECT mdt_deltas.name,
            entry.key,
            entry.value
           FROM public.mdt_deltas,
            LATERAL UNNEST(mdt_deltas.keys, mdt_deltas.amounts) entry(key, value)) parts
  GROUP BY parts.name, parts.key;

ALTER TABLE public.mdt_deltas ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.mdt_deltas_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.mdt_leases (
    session_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    request bigint NOT NULL,
    term bigint NOT NULL,
    granted bigint NOT NULL
);

CREATE TABLE public.mdt_meta (
    version integer NOT NULL,
    epoch bigint NOT NULL
);

CREATE TABLE public.mdt_objects (
    name text NOT NULL COLLATE pg_catalog."C",
    kind integer NOT NULL
);

CREATE TABLE public.mdt_quotas (
    name text NOT NULL COLLATE pg_catalog."C",
    quota_limit bigint NOT NULL,
    window_ms bigint NOT NULL,
    window_start bigint NOT NULL,
    term bigint NOT NULL,
    leased bigint NOT NULL,
    last_grant bigint NOT NULL
);

CREATE TABLE public.mdt_sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    batch bigint NOT NULL,
    epoch bigint,
    command bigint NOT NULL,
    timeout_ms bigint NOT NULL,
    seen_at bigint NOT NULL,
    suspected_at bigint
);

INSERT INTO public.mdt_deltas OVERRIDING SYSTEM VALUE VALUES (3, 'usage', 1, '{acme}', '{100}');
INSERT INTO public.mdt_deltas OVERRIDING SYSTEM VALUE VALUES (4, 'hits', 1, '{""}', '{2}');

INSERT INTO public.mdt_leases VALUES ('process:1:killed', 'credits', 12, 3795509608506133231, 0);

INSERT INTO public.mdt_meta VALUES (1, 1);

INSERT INTO public.mdt_objects VALUES ('hits', 1);
INSERT INTO public.mdt_objects VALUES ('usage', 2);
INSERT INTO public.mdt_objects VALUES ('credits', 3);
INSERT INTO public.mdt_objects VALUES ('calls', 3);

INSERT INTO public.mdt_quotas VALUES ('credits', 100, 0, 0, 3795509608506133231, 30, 0);
INSERT INTO public.mdt_quotas VALUES ('calls', 500, 86400000, 86400000, 3477212416711321880, 9, 0);

INSERT INTO public.mdt_sessions VALUES ('process:1:killed', 1, 1, 0, 100, 86400000, NULL);

INSERT INTO public.mdt_totals VALUES ('usage', 'acme', 900);
INSERT INTO public.mdt_totals VALUES ('usage', '', 9223372036854775807);
INSERT INTO public.mdt_totals VALUES ('hits', '', 40);
INSERT INTO public.mdt_totals VALUES ('usage', '日本', -7);

SELECT pg_catalog.setval('public.mdt_deltas_id_seq', 4, true);

ALTER TABLE ONLY public.mdt_deltas
    ADD CONSTRAINT mdt_deltas_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.mdt_leases
    ADD CONSTRAINT mdt_leases_pkey PRIMARY KEY (session_id, name);

ALTER TABLE ONLY public.mdt_meta
    ADD CONSTRAINT mdt_meta_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.mdt_objects
    ADD CONSTRAINT mdt_objects_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.mdt_quotas
    ADD CONSTRAINT mdt_quotas_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.mdt_sessions
    ADD CONSTRAINT mdt_sessions_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.mdt_totals
    ADD CONSTRAINT mdt_totals_pkey PRIMARY KEY (name, key);

