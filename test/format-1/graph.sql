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

CREATE SCHEMA format_1;

CREATE FUNCTION format_1.projection_changes(since_xmax bigint, since_xip bigint[], OUT snapshot text, OUT epoch text, OUT reload boolean, OUT nodes bigint[], OUT relationships bigint[], OUT starts bigint[], OUT ends bigint[], OUT entries bigint[]) RETURNS record
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
declare
  upto bigint := pg_snapshot_xmax(pg_current_snapshot())::text;
  total bigint;
  entry_total bigint;
begin
  snapshot := pg_current_snapshot();
  epoch := (select string_agg(oid || '.' || xmin, ' ' order by oid) from pg_trigger
    where tgrelid in (to_regclass('"format_1"."node"'), to_regclass('"format_1"."relationship"'), to_regclass('"format_1"."node_entry"'), to_regclass('"format_1"."relationship_entry"')) and tgname in ('projection_log_insert', 'projection_log_update', 'projection_log_delete', 'projection_log_truncate') and tgenabled = 'A'
    having count(*) = 16)
    || ' ' || (select coalesce(min(ids[1])::text, gen_random_uuid()::text) from "format_1"."projection_log" where xid = 0)
    || ' ' || extract(epoch from pg_postmaster_start_time());
  select bool_or(kind = 'reload' or kind = 'pruned' and (ids[2] >= since_xmax
    or exists (select from unnest(since_xip) xid where xid between ids[1] and ids[2]))),
    sum(cardinality(ids)) filter (where kind <> 'entries'),
    sum(coalesce(cardinality(ids), 50000 + 1)) filter (where kind = 'entries')
  into reload, total, entry_total from (select * from "format_1"."projection_log" where xid >= since_xmax and xid < upto
    union all select * from "format_1"."projection_log" where xid = any(since_xip)) entry;
  if entry_total is null then entries := '{}';
  elsif entry_total <= 50000 then
    select array_agg(distinct id) into entries
    from (select * from "format_1"."projection_log" where xid >= since_xmax and xid < upto
    union all select * from "format_1"."projection_log" where xid = any(since_xip)) entry, unnest(ids) id where kind = 'entries';
  end if;
  reload := coalesce(reload or total > 50000, false);
  if reload or total is null then return; end if;
  select array_agg(distinct id) into nodes from (select * from "format_1"."projection_log" where xid >= since_xmax and xid < upto
    union all select * from "format_1"."projection_log" where xid = any(since_xip)) entry, unnest(ids) id where kind = 'node';
  select array_agg(id), array_agg(start_id), array_agg(end_id) into relationships, starts, ends
  from (select distinct r.* from (select * from "format_1"."projection_log" where xid >= since_xmax and xid < upto
    union all select * from "format_1"."projection_log" where xid = any(since_xip)) entry, unnest(ids, start_ids, end_ids) r(id, start_id, end_id)
    where kind = 'relationship') changed;
end$$;

CREATE FUNCTION format_1.projection_log_open() RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
  insert into "format_1"."projection_log" (xid, kind, ids)
  select 0, 'epoch', array[uuid_hash_extended(gen_random_uuid(), 0)]
  where not exists (select from "format_1"."projection_log" where xid = 0);
end$$;

CREATE FUNCTION format_1.projection_log_write() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
declare
  latest bigint;
  size integer;
begin
  if tg_op = 'TRUNCATE' then
    insert into "format_1"."projection_log" (kind) values ('reload') returning number into latest;
  elsif tg_op = 'INSERT' and tg_table_name = 'node' then
    insert into "format_1"."projection_log" (kind, ids)
    select case when count(*) <= 10000 then 'node' else 'reload' end, case when count(*) <= 10000 then array_agg(id) end
    from (select id from new_rows limit 10001) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'UPDATE' and tg_table_name = 'node' then
    insert into "format_1"."projection_log" (kind, ids)
    select case when count(*) <= 20000 then 'node' else 'reload' end, case when count(*) <= 20000 then array_agg(id) end
    from (select id from old_rows union all select id from new_rows limit 20001) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'DELETE' and tg_table_name = 'node' then
    insert into "format_1"."projection_log" (kind, ids)
    select case when count(*) <= 10000 then 'node' else 'reload' end, case when count(*) <= 10000 then array_agg(id) end
    from (select id from old_rows limit 10001) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'INSERT' and tg_table_name = 'relationship' then
    insert into "format_1"."projection_log" (kind, ids, start_ids, end_ids)
    select case when count(*) <= 10000 then 'relationship' else 'reload' end, case when count(*) <= 10000 then array_agg(id) end, case when count(*) <= 10000 then array_agg(start_id) end, case when count(*) <= 10000 then array_agg(end_id) end
    from (select id, start_id, end_id from new_rows limit 10001) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'UPDATE' and tg_table_name = 'relationship' then
    insert into "format_1"."projection_log" (kind, ids, start_ids, end_ids)
    select case when count(*) <= 20000 then 'relationship' else 'reload' end, case when count(*) <= 20000 then array_agg(id) end, case when count(*) <= 20000 then array_agg(start_id) end, case when count(*) <= 20000 then array_agg(end_id) end
    from (select id, start_id, end_id from old_rows union all select id, start_id, end_id from new_rows limit 20001) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'DELETE' and tg_table_name = 'relationship' then
    insert into "format_1"."projection_log" (kind, ids, start_ids, end_ids)
    select case when count(*) <= 10000 then 'relationship' else 'reload' end, case when count(*) <= 10000 then array_agg(id) end, case when count(*) <= 10000 then array_agg(start_id) end, case when count(*) <= 10000 then array_agg(end_id) end
    from (select id, start_id, end_id from old_rows limit 10001) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'INSERT' and tg_table_name = 'node_entry' then
    insert into "format_1"."projection_log" (kind, ids)
    select 'entries', case when count(*) <= 10000 then array_agg(distinct id) end
    from (select id from new_rows where index_id > 0 limit 10000 + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'UPDATE' and tg_table_name = 'node_entry' then
    insert into "format_1"."projection_log" (kind, ids)
    select 'entries', case when count(*) <= 10000 then array_agg(distinct id) end
    from (select id from old_rows where index_id > 0 union all select id from new_rows where index_id > 0 limit 10000 + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'DELETE' and tg_table_name = 'node_entry' then
    insert into "format_1"."projection_log" (kind, ids)
    select 'entries', case when count(*) <= 10000 then array_agg(distinct id) end
    from (select id from old_rows where index_id > 0 limit 10000 + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'INSERT' and tg_table_name = 'relationship_entry' then
    insert into "format_1"."projection_log" (kind, ids)
    select 'entries', case when count(*) <= 10000 then array_agg(distinct id) end
    from (select id from new_rows where index_id > 0 limit 10000 + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'UPDATE' and tg_table_name = 'relationship_entry' then
    insert into "format_1"."projection_log" (kind, ids)
    select 'entries', case when count(*) <= 10000 then array_agg(distinct id) end
    from (select id from old_rows where index_id > 0 union all select id from new_rows where index_id > 0 limit 10000 + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  elsif tg_op = 'DELETE' and tg_table_name = 'relationship_entry' then
    insert into "format_1"."projection_log" (kind, ids)
    select 'entries', case when count(*) <= 10000 then array_agg(distinct id) end
    from (select id from old_rows where index_id > 0 limit 10000 + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;
  end if;
  if latest % 4096 = 0 or latest % (250000 / size) = 0 then
    begin
      with counted as (
        select number, count(*) over newer as entries, sum(cardinality(ids)) over newer as ids
        from "format_1"."projection_log" window newer as (order by number desc)),
      gone as (delete from "format_1"."projection_log" where ctid = any(array(
        select ctid from "format_1"."projection_log" where kind <> 'epoch' and number <= (select max(number) from counted
          where entries > 16384 or ids > 1000000)
        for update skip locked)) returning xid)
      insert into "format_1"."projection_log" (kind, ids) select 'pruned', array[min(xid), max(xid)] from gone
      having count(*) > 0 returning number into latest;
    exception when serialization_failure then null;
    end;
  end if;
  return null;
end$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE format_1.declaration (
    name text NOT NULL,
    definition jsonb NOT NULL
);

CREATE TABLE format_1.graph_format (
    version integer NOT NULL
);

CREATE TABLE format_1.kithgraph_migration (
    name character varying(255) NOT NULL,
    "timestamp" character varying(255) NOT NULL
);

CREATE TABLE format_1.kithgraph_migration_lock (
    id character varying(255) NOT NULL,
    is_locked integer DEFAULT 0 NOT NULL
);

CREATE TABLE format_1.node (
    id bigint NOT NULL,
    version bigint DEFAULT 1 NOT NULL,
    labels text DEFAULT ':'::text NOT NULL COLLATE pg_catalog."C",
    properties jsonb DEFAULT '{}'::jsonb NOT NULL,
    CONSTRAINT node_properties_check CHECK ((jsonb_typeof(properties) = 'object'::text))
);

CREATE TABLE format_1.node_entry (
    entity_id bigint NOT NULL,
    id bigint NOT NULL,
    index_id bigint NOT NULL,
    source bigint,
    is_term boolean NOT NULL,
    claimed boolean NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C",
    number numeric,
    whole text COLLATE pg_catalog."C"
);

CREATE SEQUENCE format_1.node_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE format_1.node_id_seq OWNED BY format_1.node.id;

CREATE TABLE format_1.node_term (
    entity_id bigint NOT NULL,
    entry_id bigint NOT NULL,
    index_id bigint NOT NULL,
    frequency integer NOT NULL,
    length integer NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    term text NOT NULL COLLATE pg_catalog."C",
    positions integer[] NOT NULL,
    whole text COLLATE pg_catalog."C"
);

CREATE UNLOGGED TABLE format_1.projection_log (
    number bigint NOT NULL,
    xid bigint DEFAULT ((pg_current_xact_id())::text)::bigint NOT NULL,
    kind text NOT NULL,
    ids bigint[],
    start_ids bigint[],
    end_ids bigint[]
);

ALTER TABLE format_1.projection_log ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME format_1.projection_log_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE format_1.relationship (
    id bigint NOT NULL,
    start_id bigint NOT NULL,
    end_id bigint NOT NULL,
    version bigint DEFAULT 1 NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    start_labels text NOT NULL COLLATE pg_catalog."C",
    end_labels text NOT NULL COLLATE pg_catalog."C",
    properties jsonb DEFAULT '{}'::jsonb NOT NULL,
    CONSTRAINT relationship_properties_check CHECK ((jsonb_typeof(properties) = 'object'::text))
);

CREATE TABLE format_1.relationship_entry (
    entity_id bigint NOT NULL,
    id bigint NOT NULL,
    index_id bigint NOT NULL,
    source bigint,
    is_term boolean NOT NULL,
    claimed boolean NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C",
    number numeric,
    whole text COLLATE pg_catalog."C"
);

CREATE SEQUENCE format_1.relationship_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE format_1.relationship_id_seq OWNED BY format_1.relationship.id;

CREATE TABLE format_1.relationship_term (
    entity_id bigint NOT NULL,
    entry_id bigint NOT NULL,
    index_id bigint NOT NULL,
    frequency integer NOT NULL,
    length integer NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    term text NOT NULL COLLATE pg_catalog."C",
    positions integer[] NOT NULL,
    whole text COLLATE pg_catalog."C"
);

CREATE TABLE format_1.search_index (
    id bigint NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    config jsonb NOT NULL
);

CREATE SEQUENCE format_1.search_index_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE format_1.search_index_id_seq OWNED BY format_1.search_index.id;

ALTER TABLE ONLY format_1.node ALTER COLUMN id SET DEFAULT nextval('format_1.node_id_seq'::regclass);

ALTER TABLE ONLY format_1.relationship ALTER COLUMN id SET DEFAULT nextval('format_1.relationship_id_seq'::regclass);

ALTER TABLE ONLY format_1.search_index ALTER COLUMN id SET DEFAULT nextval('format_1.search_index_id_seq'::regclass);

INSERT INTO format_1.declaration VALUES
	('scan_studio_9ea868613c64ee36', '{"kind": "scan", "owner": "Studio", "table": "node"}'),
	('unique_studio_city_number_dc4839b9a6b0b8f3', '{"keys": [{"key": "city", "domain": "text"}, {"key": "number", "domain": "number"}], "kind": "unique", "owner": "Studio", "table": "node"}'),
	('ondelete_studio_bda11cecf0936fa8', '{"kind": "onDelete", "link": {"types": ["MADE_AT"], "labels": [["Film"]], "direction": "in"}, "owner": "Studio", "action": "restrict"}'),
	('scan_person_8155ddc5a04e5a34', '{"kind": "scan", "owner": "Person", "table": "node"}'),
	('unique_person_name_f7a28646530ede15', '{"keys": [{"key": "name", "domain": "text"}], "kind": "unique", "owner": "Person", "table": "node"}'),
	('index_person_born_aed99fc33749d049', '{"keys": [{"key": "born", "domain": "instant"}], "kind": "index", "owner": "Person", "table": "node"}'),
	('search_person_6671b6b1d3d4404e', '{"key": "name", "kind": "search", "owner": "Person", "table": "node", "analysis": {"type": "exact", "toLowerCase": false}}'),
	('uniquelink_knows_4fc461fceca488e5', '{"kind": "uniqueLink", "type": "KNOWS", "eitherWay": true, "endLabels": [["Person"]], "startLabels": [["Person"]]}'),
	('ondelete_person_5a243b777a016e70', '{"kind": "onDelete", "link": {"types": ["KNOWS"], "labels": [["Person"]], "direction": "both"}, "owner": "Person", "action": "unlink"}'),
	('scan_actor_5f84a9c5ed096b41', '{"kind": "scan", "owner": "Actor", "table": "node"}'),
	('ondelete_actor_77bf11496fd5ed88', '{"kind": "onDelete", "link": {"types": ["ACTED_IN"], "labels": [["Film"]], "direction": "out"}, "owner": "Actor", "action": "unlink"}'),
	('scan_film_4465bae0cf167f4e', '{"kind": "scan", "owner": "Film", "table": "node"}'),
	('index_film_gross_9bdd61b75135249a', '{"keys": [{"key": "gross", "domain": "number"}], "kind": "index", "owner": "Film", "table": "node"}'),
	('index_film_genres_b934fccfa5371023', '{"keys": [{"key": "genres", "domain": "json"}], "kind": "index", "owner": "Film", "table": "node"}'),
	('index_film_rating_in_colour_80941e72f29e6d2a', '{"keys": [{"key": "rating", "domain": "number"}, {"key": "in_colour", "domain": "boolean"}], "kind": "index", "owner": "Film", "table": "node"}'),
	('search_film_4db4c5ee2e682bb8', '{"key": "title", "kind": "search", "owner": "Film", "table": "node", "analysis": {"type": "fulltext", "analyzer": "english", "toLowerCase": true}}'),
	('timestamp_film_33249057599c8bd2', '{"key": "createdAt", "kind": "timestamp", "event": "created", "owner": "Film", "table": "node"}'),
	('timestamp_film_cba25622184e9cdc', '{"key": "updatedAt", "kind": "timestamp", "event": "updated", "owner": "Film", "table": "node"}'),
	('hasone_made_at_0bbc1e289607ee1b', '{"kind": "hasOne", "side": "start", "type": "MADE_AT", "endLabels": [["Studio"]], "startLabels": [["Film"]]}'),
	('ondelete_film_c03cc1a3f30946cd', '{"kind": "onDelete", "link": {"types": ["MADE_AT"], "labels": [["Studio"]], "direction": "out"}, "owner": "Film", "action": "unlink"}'),
	('ondelete_film_82c6b865f6b507cf', '{"kind": "onDelete", "link": {"types": ["SHOWN_ON"], "labels": [["Poster"]], "direction": "out"}, "owner": "Film", "action": "cascade"}'),
	('scan_poster_77378003a8d04bda', '{"kind": "scan", "owner": "Poster", "table": "node"}'),
	('scan_acted_in_0261159c33cc17df', '{"kind": "scan", "owner": "ACTED_IN", "table": "relationship"}'),
	('index_acted_in_cost_89e02a128c1a63c5', '{"keys": [{"key": "cost", "domain": "number"}], "kind": "index", "owner": "ACTED_IN", "table": "relationship"}'),
	('search_acted_in_184856a63107c294', '{"key": "part", "kind": "search", "owner": "ACTED_IN", "table": "relationship", "analysis": {"type": "fulltext", "analyzer": "whitespace", "toLowerCase": true}}'),
	('uniquelink_acted_in_b0f787993f6f811b', '{"kind": "uniqueLink", "type": "ACTED_IN", "eitherWay": false, "endLabels": [["Film"]], "startLabels": [["Person", "Actor"]]}'),
	('unique_ticket_code_d58f0f3ba974189a', '{"keys": [{"key": "code", "domain": "json"}], "kind": "unique", "owner": "Ticket", "table": "node", "partOf": {"name": "code", "object": "constraint"}}'),
	('unique_ticket_code_ba413e54e751a4fa', '{"keys": [{"key": "code", "domain": "text"}], "kind": "unique", "owner": "Ticket", "table": "node", "partOf": {"name": "code", "object": "constraint"}}'),
	('unique_ticket_code_8c43748a63e3f5b7', '{"keys": [{"key": "code", "domain": "number"}], "kind": "unique", "owner": "Ticket", "table": "node", "partOf": {"name": "code", "object": "constraint"}}'),
	('index_knows_since_30af7d00e0bb53f1', '{"keys": [{"key": "since", "domain": "text"}], "kind": "index", "owner": "KNOWS", "table": "relationship", "partOf": {"name": "since", "object": "index"}}'),
	('index_knows_since_a0b96db0096f759c', '{"keys": [{"key": "since", "domain": "number"}], "kind": "index", "owner": "KNOWS", "table": "relationship", "partOf": {"name": "since", "object": "index"}}'),
	('index_knows_since_7e070acc4b61bf48', '{"keys": [{"key": "since", "domain": "instant"}], "kind": "index", "owner": "KNOWS", "table": "relationship", "partOf": {"name": "since", "object": "index"}}'),
	('node_auto_index', '{"kind": "autoIndex", "index": 1, "table": "node", "enabled": true, "analysis": {"type": "exact", "toLowerCase": false}, "properties": ["city"]}'),
	('relationship_auto_index', '{"kind": "autoIndex", "index": 2, "table": "relationship", "enabled": false, "analysis": {"type": "exact", "toLowerCase": false}, "properties": ["part"]}');

INSERT INTO format_1.graph_format VALUES
	(1);

INSERT INTO format_1.kithgraph_migration VALUES
	('001-rename', '2026-12-24T18:23:38.875Z');

INSERT INTO format_1.kithgraph_migration_lock VALUES
	('migration_lock', 0);

INSERT INTO format_1.node VALUES
	(1, 1, ':Studio:', '{"city": "Oslo", "number": 1}'),
	(2, 1, ':Actor:Person:', '{"born": {"$date": "1970-02-03T04:05:06.007Z"}, "name": "Ada", "address": {"city": "Rome"}}'),
	(3, 1, ':Person:', '{"name": "Bo"}'),
	(4, 2, ':Film:', '{"gross": {"$bigint": "9007199254740993"}, "title": "Running Engines", "awards": {"$json": ["palm", 1]}, "genres": ["drama", "history"], "rating": 8.0, "createdAt": {"$date": "2026-12-24T18:23:39.988Z"}, "in_colour": true, "updatedAt": {"$date": "2026-12-24T18:23:40.022Z"}}'),
	(5, 1, ':Poster:', '{}'),
	(6, 1, ':100%25:a%3Ab:é:', '{"big": {"$bigint": "-1180591620717411303424"}, "flag": false, "list": [1, "two", null, [{"$bigint": "3"}, {"$date": "1970-01-01T00:00:00.000Z"}]], "text": "it''s \"quoted\" \\ 😀\n", "early": {"$date": "0000-01-01T00:00:00.000Z"}, "whole": 3.0, "object": {"inner": {"$date": "no tag"}, "nothing": null}, "tagged": {"$json": {"$bigint": "no tag"}}, "integer": 9007199254740991, "fraction": 0.1}'),
	(7, 1, ':Ticket:', '{"code": "a"}'),
	(8, 1, ':', '{}');

INSERT INTO format_1.node_entry VALUES
	(1, -6950513982380984732, 1, 8677015628110533199, true, false, 'city', 'Oslo', NULL, NULL),
	(2, -4706583320990008850, -206014462608891, 8665575188143025340, true, false, 'name', 'Ada', NULL, NULL),
	(3, 1607460804276421374, -206014462608891, -3787325561844924780, true, false, 'name', 'Bo', NULL, NULL),
	(4, 3279828161730884466, -148654048344991, 3294498456871799932, false, false, 'title', 'Running Engines', NULL, NULL),
	(2, -2671260713144862182, 3, NULL, true, true, 'code', 'A1', NULL, NULL),
	(3, -726720173754523780, 3, NULL, true, false, 'code', 'ababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababHDIOT7W86KlZCurWsz6Kbp2PPpd5mtBPF0BrosVzttE', NULL, 'abababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababab'),
	(3, 9196737894849489667, 3, NULL, false, false, 'year', '1999', 1999, NULL);

INSERT INTO format_1.node_term VALUES
	(4, 3279828161730884466, -148654048344991, 1, 2, 'title', 'running', '{0}', NULL),
	(4, 3279828161730884466, -148654048344991, 1, 2, 'title', 'run', '{0}', NULL),
	(4, 3279828161730884466, -148654048344991, 1, 2, 'title', 'engines', '{1}', NULL),
	(4, 3279828161730884466, -148654048344991, 1, 2, 'title', 'engin', '{1}', NULL);

INSERT INTO format_1.projection_log OVERRIDING SYSTEM VALUE VALUES
	(1, 762, 'node', '{1}', NULL, NULL),
	(2, 762, 'entries', '{-6950513982380984732}', NULL, NULL),
	(3, 763, 'node', '{2}', NULL, NULL),
	(4, 764, 'node', '{3}', NULL, NULL),
	(5, 765, 'node', '{4}', NULL, NULL),
	(6, 766, 'node', '{4,4}', NULL, NULL),
	(7, 767, 'relationship', '{1}', '{4}', '{1}'),
	(8, 769, 'node', '{5}', NULL, NULL),
	(9, 769, 'relationship', '{2}', '{4}', '{5}'),
	(10, 771, 'relationship', '{3}', '{2}', '{3}'),
	(11, 772, 'relationship', '{4}', '{2}', '{4}'),
	(12, 774, 'node', '{6}', NULL, NULL),
	(13, 775, 'node', '{7}', NULL, NULL),
	(14, 777, 'node', '{8}', NULL, NULL),
	(15, 777, 'relationship', '{5}', '{8}', '{4}'),
	(16, 779, 'entries', '{-2671260713144862182}', NULL, NULL),
	(17, 780, 'entries', '{-726720173754523780,9196737894849489667}', NULL, NULL),
	(18, 782, 'entries', '{-5340762569950041482}', NULL, NULL),
	(19, 0, 'epoch', '{3515970869889321418}', NULL, NULL);

INSERT INTO format_1.relationship VALUES
	(1, 4, 1, 1, 'MADE_AT', ':Film:', ':Studio:', '{}'),
	(2, 4, 5, 1, 'SHOWN_ON', ':Film:', ':Poster:', '{}'),
	(3, 2, 3, 1, 'KNOWS', ':Actor:Person:', ':Person:', '{}'),
	(4, 2, 4, 1, 'ACTED_IN', ':Actor:Person:', ':Film:', '{"cost": 3, "part": "The Countess"}'),
	(5, 8, 4, 1, 'ABOUT', ':', ':Film:', '{}');

INSERT INTO format_1.relationship_entry VALUES
	(4, -2431260762589429426, -148342007341385, -4628681435199393359, false, false, 'part', 'The Countess', NULL, NULL),
	(4, -5340762569950041482, 4, NULL, false, false, 'text', 'Cafés of singing abababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababaBY1JH9Fn__wYnQScZTAzmrStVxCaAov7pyKhDUBA5V0', NULL, 'Cafés of singing abababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababab');

INSERT INTO format_1.relationship_term VALUES
	(4, -2431260762589429426, -148342007341385, 1, 2, 'part', 'the', '{0}', NULL),
	(4, -2431260762589429426, -148342007341385, 1, 2, 'part', 'countess', '{1}', NULL),
	(4, -5340762569950041482, 4, 1, 4, 'text', 'cafes', '{0}', NULL),
	(4, -5340762569950041482, 4, 1, 4, 'text', 'cafe', '{0}', NULL),
	(4, -5340762569950041482, 4, 1, 4, 'text', 'of', '{1}', NULL),
	(4, -5340762569950041482, 4, 1, 4, 'text', 'singing', '{2}', NULL),
	(4, -5340762569950041482, 4, 1, 4, 'text', 'sing', '{2}', NULL),
	(4, -5340762569950041482, 4, 1, 4, 'text', 'ababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababHDIOT7W86KlZCurWsz6Kbp2PPpd5mtBPF0BrosVzttE', '{3}', 'abababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababababab');

INSERT INTO format_1.search_index VALUES
	(1, 'node', 'node_auto_index', '{"type": "exact", "provider": "postgres", "toLowerCase": false}'),
	(2, 'relationship', 'relationship_auto_index', '{"type": "exact", "provider": "postgres", "toLowerCase": false}'),
	(3, 'node', 'codes', '{"type": "exact", "provider": "postgres", "toLowerCase": false}'),
	(4, 'relationship', 'notes', '{"type": "fulltext", "analyzer": "english", "provider": "postgres", "toLowerCase": true}');

SELECT pg_catalog.setval('format_1.node_id_seq', 23, true);

SELECT pg_catalog.setval('format_1.projection_log_number_seq', 19, true);

SELECT pg_catalog.setval('format_1.relationship_id_seq', 5, true);

SELECT pg_catalog.setval('format_1.search_index_id_seq', 4, true);

ALTER TABLE ONLY format_1.declaration
    ADD CONSTRAINT declaration_pkey PRIMARY KEY (name);

ALTER TABLE ONLY format_1.graph_format
    ADD CONSTRAINT graph_format_pkey PRIMARY KEY (version);

ALTER TABLE ONLY format_1.kithgraph_migration_lock
    ADD CONSTRAINT kithgraph_migration_lock_pkey PRIMARY KEY (id);

ALTER TABLE ONLY format_1.kithgraph_migration
    ADD CONSTRAINT kithgraph_migration_pkey PRIMARY KEY (name);

ALTER TABLE ONLY format_1.node_entry
    ADD CONSTRAINT node_entry_pkey PRIMARY KEY (entity_id, id);

ALTER TABLE ONLY format_1.node
    ADD CONSTRAINT node_id_labels_key UNIQUE (id, labels);

ALTER TABLE ONLY format_1.node
    ADD CONSTRAINT node_pkey PRIMARY KEY (id);

ALTER TABLE ONLY format_1.node_term
    ADD CONSTRAINT node_term_pkey PRIMARY KEY (index_id, key, term, entity_id, entry_id) INCLUDE (frequency, length);

ALTER TABLE ONLY format_1.relationship_entry
    ADD CONSTRAINT relationship_entry_pkey PRIMARY KEY (entity_id, id);

ALTER TABLE ONLY format_1.relationship
    ADD CONSTRAINT relationship_pkey PRIMARY KEY (id);

ALTER TABLE ONLY format_1.relationship_term
    ADD CONSTRAINT relationship_term_pkey PRIMARY KEY (index_id, key, term, entity_id, entry_id) INCLUDE (frequency, length);

ALTER TABLE ONLY format_1.search_index
    ADD CONSTRAINT search_index_kind_name_key UNIQUE (kind, name);

ALTER TABLE ONLY format_1.search_index
    ADD CONSTRAINT search_index_pkey PRIMARY KEY (id);

CREATE UNIQUE INDEX hasone_made_at_0bbc1e289607ee1b ON format_1.relationship USING btree (start_id) WHERE ((type = 'MADE_AT'::text) AND (start_labels ~~ '%:Film:%'::text) AND (end_labels ~~ '%:Studio:%'::text));

CREATE INDEX index_acted_in_cost_89e02a128c1a63c5 ON format_1.relationship USING btree ((
CASE jsonb_typeof((properties -> 'cost'::text))
    WHEN 'number'::text THEN ((properties -> 'cost'::text))::numeric
    ELSE (((properties -> 'cost'::text) ->> '$bigint'::text))::numeric
END), id) WHERE (type = 'ACTED_IN'::text);

CREATE INDEX index_film_genres_b934fccfa5371023 ON format_1.node USING gin (COALESCE(((properties -> 'genres'::text) -> '$json'::text), (properties -> 'genres'::text))) WHERE (labels ~~ '%:Film:%'::text);

CREATE INDEX index_film_gross_9bdd61b75135249a ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'gross'::text))
    WHEN 'number'::text THEN ((properties -> 'gross'::text))::numeric
    ELSE (((properties -> 'gross'::text) ->> '$bigint'::text))::numeric
END), id) WHERE (labels ~~ '%:Film:%'::text);

CREATE INDEX index_film_rating_in_colour_80941e72f29e6d2a ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'rating'::text))
    WHEN 'number'::text THEN ((properties -> 'rating'::text))::numeric
    ELSE (((properties -> 'rating'::text) ->> '$bigint'::text))::numeric
END), (
CASE jsonb_typeof((properties -> 'in_colour'::text))
    WHEN 'boolean'::text THEN ((properties -> 'in_colour'::text))::boolean
    ELSE NULL::boolean
END), id) WHERE (labels ~~ '%:Film:%'::text);

CREATE INDEX index_knows_since_30af7d00e0bb53f1 ON format_1.relationship USING btree ((
CASE jsonb_typeof((properties -> 'since'::text))
    WHEN 'string'::text THEN ((properties ->> 'since'::text) COLLATE "C")
    ELSE NULL::text
END), id) WHERE (type = 'KNOWS'::text);

CREATE INDEX index_knows_since_7e070acc4b61bf48 ON format_1.relationship USING btree ((
CASE jsonb_typeof((properties -> 'since'::text))
    WHEN 'object'::text THEN (((properties -> 'since'::text) ->> '$date'::text) COLLATE "C")
    ELSE NULL::text
END), id) WHERE (type = 'KNOWS'::text);

CREATE INDEX index_knows_since_a0b96db0096f759c ON format_1.relationship USING btree ((
CASE jsonb_typeof((properties -> 'since'::text))
    WHEN 'number'::text THEN ((properties -> 'since'::text))::numeric
    ELSE (((properties -> 'since'::text) ->> '$bigint'::text))::numeric
END), id) WHERE (type = 'KNOWS'::text);

CREATE INDEX index_person_born_aed99fc33749d049 ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'born'::text))
    WHEN 'object'::text THEN (((properties -> 'born'::text) ->> '$date'::text) COLLATE "C")
    ELSE NULL::text
END), id) WHERE (labels ~~ '%:Person:%'::text);

CREATE UNIQUE INDEX node_entry_claim ON format_1.node_entry USING btree (index_id, key, value) WHERE claimed;

CREATE INDEX node_entry_number ON format_1.node_entry USING btree (index_id, key, number, entity_id) WHERE (number IS NOT NULL);

CREATE INDEX node_entry_value ON format_1.node_entry USING btree (index_id, key, value, entity_id) INCLUDE (number);

CREATE INDEX node_term_entry ON format_1.node_term USING btree (entity_id, entry_id);

CREATE INDEX projection_log_xid ON format_1.projection_log USING btree (xid);

CREATE UNIQUE INDEX relationship_entry_claim ON format_1.relationship_entry USING btree (index_id, key, value) WHERE claimed;

CREATE INDEX relationship_entry_number ON format_1.relationship_entry USING btree (index_id, key, number, entity_id) WHERE (number IS NOT NULL);

CREATE INDEX relationship_entry_value ON format_1.relationship_entry USING btree (index_id, key, value, entity_id) INCLUDE (number);

CREATE INDEX relationship_in ON format_1.relationship USING btree (end_id, type, start_id, id) INCLUDE (start_labels);

CREATE INDEX relationship_out ON format_1.relationship USING btree (start_id, type, end_id, id) INCLUDE (end_labels);

CREATE INDEX relationship_term_entry ON format_1.relationship_term USING btree (entity_id, entry_id);

CREATE INDEX scan_acted_in_0261159c33cc17df ON format_1.relationship USING btree (id) WHERE (type = 'ACTED_IN'::text);

CREATE INDEX scan_actor_5f84a9c5ed096b41 ON format_1.node USING btree (id) WHERE (labels ~~ '%:Actor:%'::text);

CREATE INDEX scan_film_4465bae0cf167f4e ON format_1.node USING btree (id) WHERE (labels ~~ '%:Film:%'::text);

CREATE INDEX scan_person_8155ddc5a04e5a34 ON format_1.node USING btree (id) WHERE (labels ~~ '%:Person:%'::text);

CREATE INDEX scan_poster_77378003a8d04bda ON format_1.node USING btree (id) WHERE (labels ~~ '%:Poster:%'::text);

CREATE INDEX scan_studio_9ea868613c64ee36 ON format_1.node USING btree (id) WHERE (labels ~~ '%:Studio:%'::text);

CREATE UNIQUE INDEX unique_person_name_f7a28646530ede15 ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'name'::text))
    WHEN 'string'::text THEN ((properties ->> 'name'::text) COLLATE "C")
    ELSE NULL::text
END)) WHERE (labels ~~ '%:Person:%'::text);

CREATE UNIQUE INDEX unique_studio_city_number_dc4839b9a6b0b8f3 ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'city'::text))
    WHEN 'string'::text THEN ((properties ->> 'city'::text) COLLATE "C")
    ELSE NULL::text
END), (
CASE jsonb_typeof((properties -> 'number'::text))
    WHEN 'number'::text THEN ((properties -> 'number'::text))::numeric
    ELSE (((properties -> 'number'::text) ->> '$bigint'::text))::numeric
END)) WHERE (labels ~~ '%:Studio:%'::text);

CREATE UNIQUE INDEX unique_ticket_code_8c43748a63e3f5b7 ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'code'::text))
    WHEN 'number'::text THEN ((properties -> 'code'::text))::numeric
    ELSE (((properties -> 'code'::text) ->> '$bigint'::text))::numeric
END)) WHERE (labels ~~ '%:Ticket:%'::text);

CREATE UNIQUE INDEX unique_ticket_code_ba413e54e751a4fa ON format_1.node USING btree ((
CASE jsonb_typeof((properties -> 'code'::text))
    WHEN 'string'::text THEN ((properties ->> 'code'::text) COLLATE "C")
    ELSE NULL::text
END)) WHERE (labels ~~ '%:Ticket:%'::text);

CREATE UNIQUE INDEX unique_ticket_code_d58f0f3ba974189a ON format_1.node USING btree (COALESCE(((properties -> 'code'::text) -> '$json'::text), (properties -> 'code'::text))) WHERE (labels ~~ '%:Ticket:%'::text);

CREATE UNIQUE INDEX uniquelink_acted_in_b0f787993f6f811b ON format_1.relationship USING btree (start_id, end_id) WHERE ((type = 'ACTED_IN'::text) AND (start_labels ~~ '%:Person:%'::text) AND (start_labels ~~ '%:Actor:%'::text) AND (end_labels ~~ '%:Film:%'::text));

CREATE UNIQUE INDEX uniquelink_knows_4fc461fceca488e5 ON format_1.relationship USING btree (LEAST(start_id, end_id), GREATEST(start_id, end_id)) WHERE ((type = 'KNOWS'::text) AND (((start_labels ~~ '%:Person:%'::text) AND (end_labels ~~ '%:Person:%'::text)) OR ((end_labels ~~ '%:Person:%'::text) AND (start_labels ~~ '%:Person:%'::text))));

CREATE STATISTICS format_1.index_acted_in_cost_89e02a128c1a63c5_0 ON (CASE jsonb_typeof(properties -> 'cost'::text) WHEN 'number'::text THEN (properties -> 'cost'::text)::numeric ELSE ((properties -> 'cost'::text) ->> '$bigint'::text)::numeric END) FROM format_1.relationship;

CREATE STATISTICS format_1.index_film_gross_9bdd61b75135249a_0 ON (CASE jsonb_typeof(properties -> 'gross'::text) WHEN 'number'::text THEN (properties -> 'gross'::text)::numeric ELSE ((properties -> 'gross'::text) ->> '$bigint'::text)::numeric END) FROM format_1.node;

CREATE STATISTICS format_1.index_film_rating_in_colour_80941e72f29e6d2a_0 ON (CASE jsonb_typeof(properties -> 'rating'::text) WHEN 'number'::text THEN (properties -> 'rating'::text)::numeric ELSE ((properties -> 'rating'::text) ->> '$bigint'::text)::numeric END) FROM format_1.node;

CREATE STATISTICS format_1.index_film_rating_in_colour_80941e72f29e6d2a_1 ON (CASE jsonb_typeof(properties -> 'in_colour'::text) WHEN 'boolean'::text THEN (properties -> 'in_colour'::text)::boolean ELSE NULL::boolean END) FROM format_1.node;

CREATE STATISTICS format_1.index_knows_since_30af7d00e0bb53f1_0 ON (CASE jsonb_typeof(properties -> 'since'::text) WHEN 'string'::text THEN (properties ->> 'since'::text) COLLATE "C" ELSE NULL::text END) FROM format_1.relationship;

CREATE STATISTICS format_1.index_knows_since_7e070acc4b61bf48_0 ON (CASE jsonb_typeof(properties -> 'since'::text) WHEN 'object'::text THEN ((properties -> 'since'::text) ->> '$date'::text) COLLATE "C" ELSE NULL::text END) FROM format_1.relationship;

CREATE STATISTICS format_1.index_knows_since_a0b96db0096f759c_0 ON (CASE jsonb_typeof(properties -> 'since'::text) WHEN 'number'::text THEN (properties -> 'since'::text)::numeric ELSE ((properties -> 'since'::text) ->> '$bigint'::text)::numeric END) FROM format_1.relationship;

CREATE STATISTICS format_1.index_person_born_aed99fc33749d049_0 ON (CASE jsonb_typeof(properties -> 'born'::text) WHEN 'object'::text THEN ((properties -> 'born'::text) ->> '$date'::text) COLLATE "C" ELSE NULL::text END) FROM format_1.node;

CREATE STATISTICS format_1.unique_person_name_f7a28646530ede15_0 ON (CASE jsonb_typeof(properties -> 'name'::text) WHEN 'string'::text THEN (properties ->> 'name'::text) COLLATE "C" ELSE NULL::text END) FROM format_1.node;

CREATE STATISTICS format_1.unique_studio_city_number_dc4839b9a6b0b8f3_0 ON (CASE jsonb_typeof(properties -> 'city'::text) WHEN 'string'::text THEN (properties ->> 'city'::text) COLLATE "C" ELSE NULL::text END) FROM format_1.node;

CREATE STATISTICS format_1.unique_studio_city_number_dc4839b9a6b0b8f3_1 ON (CASE jsonb_typeof(properties -> 'number'::text) WHEN 'number'::text THEN (properties -> 'number'::text)::numeric ELSE ((properties -> 'number'::text) ->> '$bigint'::text)::numeric END) FROM format_1.node;

CREATE STATISTICS format_1.unique_ticket_code_8c43748a63e3f5b7_0 ON (CASE jsonb_typeof(properties -> 'code'::text) WHEN 'number'::text THEN (properties -> 'code'::text)::numeric ELSE ((properties -> 'code'::text) ->> '$bigint'::text)::numeric END) FROM format_1.node;

CREATE STATISTICS format_1.unique_ticket_code_ba413e54e751a4fa_0 ON (CASE jsonb_typeof(properties -> 'code'::text) WHEN 'string'::text THEN (properties ->> 'code'::text) COLLATE "C" ELSE NULL::text END) FROM format_1.node;

CREATE STATISTICS format_1.unique_ticket_code_d58f0f3ba974189a_0 ON COALESCE((properties -> 'code'::text) -> '$json'::text, properties -> 'code'::text) FROM format_1.node;

CREATE TRIGGER projection_log_delete AFTER DELETE ON format_1.node REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node ENABLE ALWAYS TRIGGER projection_log_delete;

CREATE TRIGGER projection_log_delete AFTER DELETE ON format_1.node_entry REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node_entry ENABLE ALWAYS TRIGGER projection_log_delete;

CREATE TRIGGER projection_log_delete AFTER DELETE ON format_1.relationship REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship ENABLE ALWAYS TRIGGER projection_log_delete;

CREATE TRIGGER projection_log_delete AFTER DELETE ON format_1.relationship_entry REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship_entry ENABLE ALWAYS TRIGGER projection_log_delete;

CREATE TRIGGER projection_log_insert AFTER INSERT ON format_1.node REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node ENABLE ALWAYS TRIGGER projection_log_insert;

CREATE TRIGGER projection_log_insert AFTER INSERT ON format_1.node_entry REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node_entry ENABLE ALWAYS TRIGGER projection_log_insert;

CREATE TRIGGER projection_log_insert AFTER INSERT ON format_1.relationship REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship ENABLE ALWAYS TRIGGER projection_log_insert;

CREATE TRIGGER projection_log_insert AFTER INSERT ON format_1.relationship_entry REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship_entry ENABLE ALWAYS TRIGGER projection_log_insert;

CREATE TRIGGER projection_log_truncate AFTER TRUNCATE ON format_1.node FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node ENABLE ALWAYS TRIGGER projection_log_truncate;

CREATE TRIGGER projection_log_truncate AFTER TRUNCATE ON format_1.node_entry FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node_entry ENABLE ALWAYS TRIGGER projection_log_truncate;

CREATE TRIGGER projection_log_truncate AFTER TRUNCATE ON format_1.relationship FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship ENABLE ALWAYS TRIGGER projection_log_truncate;

CREATE TRIGGER projection_log_truncate AFTER TRUNCATE ON format_1.relationship_entry FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship_entry ENABLE ALWAYS TRIGGER projection_log_truncate;

CREATE TRIGGER projection_log_update AFTER UPDATE ON format_1.node REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node ENABLE ALWAYS TRIGGER projection_log_update;

CREATE TRIGGER projection_log_update AFTER UPDATE ON format_1.node_entry REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.node_entry ENABLE ALWAYS TRIGGER projection_log_update;

CREATE TRIGGER projection_log_update AFTER UPDATE ON format_1.relationship REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship ENABLE ALWAYS TRIGGER projection_log_update;

CREATE TRIGGER projection_log_update AFTER UPDATE ON format_1.relationship_entry REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION format_1.projection_log_write();

ALTER TABLE format_1.relationship_entry ENABLE ALWAYS TRIGGER projection_log_update;

ALTER TABLE ONLY format_1.node_entry
    ADD CONSTRAINT node_entry_entity_id_fkey FOREIGN KEY (entity_id) REFERENCES format_1.node(id) ON DELETE CASCADE;

ALTER TABLE ONLY format_1.node_term
    ADD CONSTRAINT node_term_entity_id_entry_id_fkey FOREIGN KEY (entity_id, entry_id) REFERENCES format_1.node_entry(entity_id, id) ON DELETE CASCADE;

ALTER TABLE ONLY format_1.relationship
    ADD CONSTRAINT relationship_end FOREIGN KEY (end_id, end_labels) REFERENCES format_1.node(id, labels) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY format_1.relationship_entry
    ADD CONSTRAINT relationship_entry_entity_id_fkey FOREIGN KEY (entity_id) REFERENCES format_1.relationship(id) ON DELETE CASCADE;

ALTER TABLE ONLY format_1.relationship
    ADD CONSTRAINT relationship_start FOREIGN KEY (start_id, start_labels) REFERENCES format_1.node(id, labels) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY format_1.relationship_term
    ADD CONSTRAINT relationship_term_entity_id_entry_id_fkey FOREIGN KEY (entity_id, entry_id) REFERENCES format_1.relationship_entry(entity_id, id) ON DELETE CASCADE;

REVOKE ALL ON FUNCTION format_1.projection_log_write() FROM PUBLIC;
