import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { gte, HasMany, increment, KithgraphError, Node, NodeEntity, Property } from 'kithgraph';
import type { Graph, Many } from 'kithgraph';
import { sql } from 'kysely';
import type pg from 'pg';

@Node()
export class Member extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer') score!: number;
  @HasMany(() => Member, { type: 'KNOWS' }) knows!: Many<Member>;
}

const MEMBERS = 100;
const UNDO = new Error('undo');

type Operation = (n: number, member: Member, other: Member) => Promise<unknown>;

/** Ends only if the call fails with this code. */
async function failing(code: string, call: Promise<unknown>): Promise<void> {
  const error = await call.catch((caught: unknown) => caught);
  if (!(error instanceof KithgraphError && error.code === code)) throw new Error(`No ${code}.`);
}

/** Each kind of work with how often it comes. None leaves the graph larger than it was. */
async function operationsOf(graph: Graph): Promise<[weight: number, Operation][]> {
  const members = graph.repository(Member);
  const index = await graph.indexes.forNodes('tags');
  await index.setCacheCapacity('tag', 50);
  // As an application's signal for shutting down does, it outlives every call.
  const { signal } = new AbortController();
  const visit = async (n: number, host: Member) => {
    const guest = await members.create({ name: `guest ${n}`, score: 0 });
    await guest.knows.add(host);
    await index.add(guest, 'tag', n % 100);
    await members.delete(guest);
  };
  return [
    [60, (_, { id }) => members.get(id)],
    [30, (_, { name }) => members.findBy({ name }, { signal })],
    [30, (_, member) => member.knows.knows.toArray()],
    [20, (_, { id }) => members.update(id, { score: increment(1) })],
    [10, (_, from, to) => graph.paths.shortest(from, to).outgoing('KNOWS').first()],
    [10, (n) => index.get('tag', n % 100)],
    [10, (_, { name }) => graph.query('MATCH (m:Member {name: $name}) RETURN m', { name })],
    [5, (_, { name }) => failing('UNIQUE_VIOLATION', members.create({ name, score: 0 }))],
    [5, () => sql`select 1`.execute(graph.kysely)],
    [4, (n, member) => graph.transaction(() => visit(n, member))],
    // No two of these have the same text, so each passes through every cache of statements.
    [3, (n) => graph.nodes.findBy('Member', { [`key ${n}`]: 1 })],
    [2, (n, { id }) => graph.query(`MATCH (m) WHERE id(m) = ${id} RETURN m.key${n}`)],
    [
      4,
      (_, member) => {
        const own = new AbortController();
        return graph.transaction(() => member.knows.count({ signal: own.signal }), { signal });
      },
    ],
    [
      2,
      (n) => {
        const work = () => graph.nodes.create([], { n }).then(() => Promise.reject(UNDO));
        return graph.transaction(work).catch((error: Error) => {
          if (error !== UNDO) throw error;
        });
      },
    ],
    [2, () => failing('CANCELLED', members.count({ signal: AbortSignal.abort() }))],
    [
      2,
      async () => {
        for await (const { id } of members.where({ score: gte(0) })) return members.get(id);
      },
    ],
    [
      1,
      async (_, member) => {
        for await (const path of graph.traversal().traverse(member)) if (path.length > 1) return;
      },
    ],
  ];
}

/** Fills a migrated graph, and gives a function that does some more operations on it. */
export async function mixedOperations(
  graph: Graph,
  clients: number,
): Promise<(count: number) => Promise<void>> {
  const rows = Array.from({ length: MEMBERS }, (_, at) => ({ name: `m${at}`, score: 0 }));
  const members = await graph.repository(Member).createMany(rows);
  const at = (n: number) => members[n % MEMBERS]!;
  for (let n = 0; n < MEMBERS; n++) await at(n).knows.set([at(n + 1), at(n + 7)]);
  await graph.project();
  const wheel = (await operationsOf(graph)).flatMap(([weight, operation]) =>
    Array.from({ length: weight }, () => operation),
  );
  let done = 0;
  return async (count) => {
    const goal = done + count;
    const client = async () => {
      while (done < goal) {
        const n = done++;
        // A prime stride comes to every place of the wheel, and keeps the kinds mixed.
        await wheel[(n * 7919) % wheel.length]!(n, at(n % 97), at(n % 89));
      }
    };
    await Promise.all(Array.from({ length: clients }, client));
  };
}

/** What the connections of a pool at rest hold on the server, at most or in all. */
export async function leftovers(pool: pg.Pool) {
  const { waitingCount: waiting, totalCount: open, idleCount } = pool;
  const clients = await Promise.all(Array.from({ length: idleCount }, () => pool.connect()));
  const held = { mostPrepared: 0, cursors: 0, transactions: 0 };
  for (const client of clients) {
    const { rows } = await client.query<typeof held>(`select
      (select count(*)::integer from pg_prepared_statements) as "mostPrepared",
      (select count(*)::integer from pg_cursors) as cursors,
      (now() <> statement_timestamp())::integer as transactions`);
    client.release();
    held.mostPrepared = Math.max(held.mostPrepared, rows[0]!.mostPrepared);
    held.cursors += rows[0]!.cursors;
    held.transactions += rows[0]!.transactions;
  }
  return { ...held, open, out: open - idleCount, waiting };
}

/** The bytes that JavaScript's objects and buffers take, once the garbage is collected. */
export function heapInUse(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
