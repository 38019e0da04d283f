import fc from 'fast-check';
import type { Graph } from 'kithgraph';
import { sql, type Kysely } from 'kysely';
import type { Lists } from '../../src/core/adjacency.js';
import type { GraphView } from '../../src/core/graph-source.js';
import { joinTypes, type Types, type Ways } from '../../src/core/ways.js';

const type = fc.constantFrom('A', 'B');
const types = fc.constantFrom<Types>('all', [], ['A'], ['B'], ['A', 'B']);
const often = <T extends string>(weight: number, kind: T) => ({
  weight,
  arbitrary: fc.constant(kind),
});

export const randomWays: fc.Arbitrary<Ways> = fc.record({
  out: types,
  in: types,
  labels: fc.constantFrom([[]], [[]], [['P']], [['P', 'Q']]),
});

export const randomWrite = fc.record({
  kind: fc.oneof(
    ...[often(3, 'add node'), often(12, 'link'), often(2, 'change node'), often(1, 'delete node')],
    ...[often(3, 'change link'), often(2, 'move link'), often(2, 'unlink')],
  ),
  first: fc.noBias(fc.nat()),
  second: fc.noBias(fc.nat()),
  type,
  labels: fc.constantFrom(':', ':P:', ':P:Q:'),
  value: fc.constantFrom<unknown>(0, 1, 2.5, -1, '7', 'far', true, { $bigint: '9' }, undefined),
});

export type Write = typeof randomWrite extends fc.Arbitrary<infer T> ? T : never;

/** Makes a change in plain SQL, as psql would. */
export async function applyWrite(
  { schema, kysely }: { schema: string; kysely: Kysely<never> | Graph['kysely'] },
  { kind, first, second, type, labels, value }: Write,
): Promise<void> {
  const [node, link] = [sql.id(schema, 'node'), sql.id(schema, 'relationship')];
  const pick = (table: typeof node, draw: number, columns = sql`id`) =>
    sql`(select ${columns} from ${table} order by id limit 1
      offset ${draw}::int % greatest(1, (select count(*) from ${table})))`;
  const end = (draw: number) => pick(node, draw, sql`id, labels`);
  const properties = sql`${JSON.stringify({ x: value, cost: value })}::jsonb`;
  const statements = {
    'add node': sql`insert into ${node} (labels, properties) values (${labels}, ${properties})`,
    'change node': sql`update ${node} set labels = ${labels}, properties = ${properties}
      where id = ${pick(node, first)}`,
    'delete node': sql`delete from ${node} where id = ${pick(node, first)}`,
    link: sql`insert into ${link} (type, properties, start_id, start_labels, end_id, end_labels)
      select ${type}, ${properties}, * from ${end(first)} a, ${end(second)} b`,
    'change link': sql`update ${link} set type = ${type}, properties = ${properties}
      where id = ${pick(link, first)}`,
    'move link': sql`update ${link} set (end_id, end_labels) = ${end(second)}
      where id = ${pick(link, first)}`,
    unlink: sql`delete from ${link} where id = ${pick(link, first)}`,
  };
  await statements[kind].execute(kysely as Graph['kysely']);
}

function listOf(lists: Lists, node: number, describe: (node: number) => unknown): string[] {
  const { begin, end, target, relationship, cost } = lists;
  return Array.from({ length: end[node]! - begin[node]! }, (_, offset) => {
    const at = begin[node]! + offset;
    return `${relationship[at]} to ${String(describe(target[at]!))} for ${cost[at]}`;
  });
}

export function needsOf(nodes: number[], ways: Ways) {
  return { nodes, types: joinTypes(ways.out, ways.in), cost: 'cost', nodeProperties: ['x'] };
}

/** All that a view shows of some nodes, by id. */
export async function shownBy(view: GraphView, ids: number[], ways: Ways) {
  const adjacency = view.adjacency(ways);
  await adjacency.load(ids.map((id) => view.indexOf(id)));
  const describe = (node: number) => `${view.idOf(node)} at ${view.nodeValues('x')[node]}`;
  return ids.map((id) => listOf(adjacency, view.indexOf(id), describe));
}

/** What a search is shown. Inside a transaction it reads the database, whatever is projected. */
export async function seenBy(graph: Graph, ids: number[], ways: Ways) {
  const { found } = await graph.sources.find(needsOf(ids, ways), async (view) => ({
    nodes: ids,
    relationships: [],
    lists: await shownBy(view, ids, ways),
  }));
  return found.lists;
}

/** What an analysis is shown. */
export function wholeSeenBy(graph: Graph, ways: Ways) {
  const part = { types: ways.out.length > 0 ? ways.out : 'all', labels: ways.labels, cost: 'cost' };
  return graph.sources.analyse(part as never, async (whole) =>
    Array.from(whole.ids, (id, node) => ({
      id,
      isIndexed: whole.indexOf(id) === node,
      lists: [whole.out, whole.in, whole.both].map((it) =>
        listOf(it, node, (far) => whole.ids[far]),
      ),
    })),
  );
}
