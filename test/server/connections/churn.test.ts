import fc from 'fast-check';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { Account, accountRows, bankModels } from '../../support/bank.js';
import { newSchemaName, openGraph } from '../../support/graphs.js';
import { untilSessions, watchedUrl } from '../../support/interleaving.js';

type Kind = 'write' | 'commit' | 'roll back' | 'kysely' | 'stream' | 'break' | 'cancel';

/** A call, and those made inside it. */
interface Task {
  readonly kind: Kind;
  readonly inner: readonly Task[];
}

const KINDS: Kind[] = ['write', 'commit', 'roll back', 'kysely', 'stream', 'break', 'cancel'];
const ROWS = 70;

function tasks(depth: number): fc.Arbitrary<Task[]> {
  if (depth === 0) return fc.constant([]);
  const task = fc.record({ kind: fc.constantFrom(...KINDS), inner: tasks(depth - 1) });
  return fc.array(task, { minLength: 1, maxLength: 3 });
}

/** Each task writes once, before those inside it. */
function kept(all: readonly Task[]): number {
  return all.reduce((sum, it) => sum + (it.kind === 'roll back' ? 0 : 1 + kept(it.inner)), 0);
}

test.each([1, 2, 3])(
  'any nesting of streams and transactions ends cleanly on a pool of %i',
  async (max) => {
    const schema = newSchemaName();
    const pool = new pg.Pool({ connectionString: watchedUrl(schema), max });
    onTestFinished(() => pool.end());
    const graph = await openGraph(bankModels, { pool, schema });
    const accounts = graph.repository(Account);
    await accounts.createMany(accountRows(ROWS));
    const undo = new Error('undo');

    async function perform({ kind, inner }: Task): Promise<unknown> {
      const body = () => graph.nodes.create(['Mark']).then(() => Promise.all(inner.map(perform)));
      switch (kind) {
        case 'write':
          return body();
        case 'commit':
          return graph.transaction(body);
        case 'kysely':
          return graph.kysely.transaction().execute(body);
        case 'roll back':
          return expect(
            graph.transaction(() => body().then(() => Promise.reject(undo))),
          ).rejects.toBe(undo);
        case 'cancel': {
          const stop = new AbortController();
          const read = graph.transaction(() => accounts.count(), { signal: stop.signal });
          setImmediate(() => stop.abort());
          await read.catch((error: unknown) => expect(error).toMatchObject({ code: 'CANCELLED' }));
          return body();
        }
        default: {
          let seen = 0;
          for await (const { id } of accounts.orderBy('name')) {
            if (id === 1) await body();
            if (++seen === 2 && kind === 'break') return;
          }
          return expect(seen).toBe(ROWS);
        }
      }
    }

    for (const all of fc.sample(tasks(3), { seed: max, numRuns: 15 })) {
      const before = await graph.nodes.count('Mark');
      await Promise.all(all.map(perform));
      expect((await graph.nodes.count('Mark')) - before, JSON.stringify(all)).toBe(kept(all));
    }
    await untilSessions(graph, `state <> 'idle'`, 0);
    expect([pool.waitingCount, pool.idleCount]).toEqual([0, pool.totalCount]);
  },
);
