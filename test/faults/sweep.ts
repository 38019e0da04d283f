import { ConnectionError, type ConnectOptions } from 'kithgraph';
import type pg from 'pg';
import { expect, onTestFinished } from 'vitest';
import { connectBare, discard, serverUrl, type TestGraph } from '../support/graphs.js';
import { failureOf, withClient } from '../support/interleaving.js';
import { Proxy } from './proxy.js';
import { expectWhole } from './whole.js';

/** A write, and the graph that it starts from. */
export interface Scene {
  readonly models: ConnectOptions['models'];
  /** Fills a new schema, and gives the write with what else must hold after it. */
  prepare(graph: TestGraph): Promise<{ write(): Promise<unknown>; verify?(): Promise<void> }>;
  /** Whether it commits several times, and is finished by calling it again, as a migration is. */
  readonly inSteps?: boolean;
}

type Stage = Awaited<ReturnType<typeof setStage>>;

/**
 * Cuts the connection at each request of a write in turn, before it arrives and after it has run.
 * While the graph stays as it was, each try uses the objects that the failed one left behind.
 */
export async function sweep(scene: Scene): Promise<void> {
  const proxy = await Proxy.to(serverUrl);
  await withClient(async (witness) => {
    let stage: Stage | undefined = await setStage(scene, proxy, witness);
    const before = await stage.rewind();
    proxy.arm();
    await stage.write();
    const [{ requests }, after] = [proxy, await stage.state()];
    expect(after).not.toEqual(before);
    stage = await stage.end();

    for (let at = 1; at <= requests; at++) {
      for (const cut of ['before', 'after'] as const) {
        stage ??= await setStage(scene, proxy, witness);
        await stage.rewind();
        const place = `cut ${cut} request ${at} of ${requests}`;
        proxy.arm({ at, cut });
        const error = await failureOf(stage.write());
        if (scene.inSteps && error === undefined) {
          // A request that only frees a lock or a snapshot is not missed, since those end with it.
          proxy.arm();
          expect(await stage.state(), `${place}, with no error`).toEqual(after);
          stage = await stage.end();
          continue;
        }
        expect(error, place).toBeInstanceOf(ConnectionError);
        expect(proxy.requests, `${place}: nothing is sent again`).toBe(at);
        proxy.arm();
        await proxy.settled();

        const [now, { code }] = [await stage.state(), error as ConnectionError];
        if (scene.inSteps) {
          if (now === before) continue;
          await stage.write();
          expect(await stage.state(), `${place}, then called again`).toEqual(after);
        } else {
          const commits = at === requests;
          expect(code, place).toBe(commits ? 'COMMIT_UNKNOWN' : 'CONNECTION_LOST');
          expect(now, place).toEqual(commits && cut === 'after' ? after : before);
        }
        if (now !== before) stage = await stage.end();
      }
    }
    expect(stage, 'the last cut came too late to stop the write').toBeUndefined();
  });
}

async function setStage(scene: Scene, proxy: Proxy, witness: pg.Client) {
  const graph = await connectBare({ url: proxy.url, models: scene.models, poolSize: 1 });
  onTestFinished(() => discard(graph));
  const { write, verify } = await scene.prepare(graph);
  const state = () => stateOf(witness, graph.schema);
  return {
    write,
    state,
    /** Opens a connection, which must work, and takes back the ids that a failed write used up. */
    async rewind() {
      await graph.transaction(() => undefined);
      await rewindSequences(witness, graph.schema);
      return state();
    },
    async end() {
      await verify?.();
      await expectWhole(graph);
      await graph.close();
      return undefined;
    },
  };
}

/** Every row and every definition in a schema, but for its name, the time and the log of changes. */
async function stateOf(witness: pg.Client, schema: string): Promise<string> {
  const { rows } = await witness.query<{ state: string | null }>(
    `with home as (select to_regnamespace($1) as oid)
    select string_agg(part, E'\\n' order by part) as state from (
      select relname || query_to_xml(
        format('select left(t::text, 2000) from %s t order by 1', c.oid::regclass),
        true, true, '')::text as part
      from pg_class c, home where relnamespace = home.oid and relkind = 'r' and relpersistence = 'p'
      union all select indisvalid || pg_get_indexdef(indexrelid)
      from pg_index join pg_class c on c.oid = indexrelid, home where relnamespace = home.oid
      union all select conname from pg_constraint, home where connamespace = home.oid
      union all select stxname from pg_statistic_ext, home where stxnamespace = home.oid
      union all select proname from pg_proc, home where pronamespace = home.oid) parts`,
    [schema],
  );
  return (rows[0]?.state ?? '').replaceAll(schema, '').replace(/\d{4}-[\d-]+T[\d:.]+Z/g, 'now');
}

async function rewindSequences(witness: pg.Client, schema: string): Promise<void> {
  const { rows } = await witness.query<{ name: string }>(
    `select schemaname || '.' || left(sequencename, -7) as name from pg_sequences
    where schemaname = $1 and sequencename like '%_id_seq'`,
    [schema],
  );
  for (const { name } of rows) {
    await witness.query(
      `select setval('${name}_id_seq', coalesce(max(id), 0) + 1, false) from ${name}`,
    );
  }
}
