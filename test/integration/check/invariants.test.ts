import { float, type Invariant } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { Account, bankModels, Branch } from '../../support/bank.js';
import { keepOnCoordinator, onCitus } from '../../support/citus.js';
import { connectBare, statementsOf, type TestGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';
import { psqlOf } from '../../support/projected.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph(bankModels);
let graph: TestGraph;

beforeAll(async () => {
  graph = await emptyGraph();
  const branch = await graph.repository(Branch).create({ city: 'Oslo', number: 1 });
  const [ada, bo] = await graph.repository(Account).createMany([{ name: 'Ada' }, { name: 'Bo' }]);
  await ada!.branch.set(branch);
  await ada!.partners.add(bo!);
  await graph.nodes.create(['a:b', '100%', 'é', '😀'], {
    dates: [new Date('0000-02-29T00:00:00Z'), [new Date('9999-12-31T23:59:59.999Z')], null],
    nested: [[new Date(0)]],
    big: -(2n ** 70n),
    real: float(3),
    json: { $date: 'no tag', inner: { $bigint: 1 }, nothing: null },
    plain: { inner: { $date: 'no tag' } },
  });
  await graph.nodes.create([]);
  const notes = await graph.indexes.forNodes('notes', { analyzer: 'english' });
  await notes.add(ada!, 'text', ['running engines', '', '?', 7]);
  const links = await graph.indexes.forRelationships('links');
  await links.add(1, 'kind', 'home');
  await graph.indexes.setAutomatic('node', { keys: ['city', 'dates', 'nested', 'json'] });
  await keepOnCoordinator(graph);
  await graph.migrate({ projections: true });
});

/** What the check finds after some SQL, which is then rolled back. */
async function problemsAfter(damage: string) {
  const undo = new Error('undo');
  let report: Awaited<ReturnType<TestGraph['check']>> | undefined;
  const work = async () => {
    await psqlOf(graph)(damage);
    report = await graph.check();
    throw undo;
  };
  expect(await failureOf(graph.transaction(work))).toBe(undo);
  expect(report?.ok).toBe(false);
  return report!.problems;
}

const dropIndex = (stem: string) => `do $$ begin execute 'drop index @' ||
  (select min(name) from @declaration where name like '${stem}%'); end $$`;
const setNode = (assignment: string) => `update @node set ${assignment} where id = 5`;
const unlinked = (side: string) => `alter table @relationship drop constraint relationship_${side}`;
const linkAgain = (type: string, ends: string) => `insert into @relationship
  (type, start_id, start_labels, end_id, end_labels) select type, ${ends} from @relationship
  where type = '${type}'`;

test('a graph as kithgraph wrote it is whole, and the check only reads', async () => {
  expect(await graph.check()).toEqual({ ok: true, problems: [] });
  const [first] = await statementsOf(graph, () => graph.check());
  expect(first).toBe('begin isolation level repeatable read read only');
});

describe('damage to the schema is reported:', () => {
  test.for<[Invariant, string, string]>([
    ['format', 'graph_format', 'delete from @graph_format'],
    ['structure', 'table node_term', 'drop table @node_term'],
    ['structure', 'table graph_format', 'drop table @graph_format'],
    ['structure', 'column version of node', 'alter table @node drop column version'],
    ['structure', 'index relationship_in', 'drop index @relationship_in'],
    ['structure', 'constraint relationship_end', unlinked('end')],
    [
      'structure',
      'constraint node_properties_check',
      `alter table @node drop constraint node_properties_check,
        add constraint node_properties_check check (id > 0) not valid`,
    ],
    ['structure', 'sequence of node', 'drop sequence @node_id_seq cascade'],
    ['sequences', 'Move it to 5', 'alter sequence @node_id_seq restart with 5'],
    ['sequences', 'relationship_id_seq', 'alter sequence @relationship_id_seq restart'],
    ['sequences', 'search_index', 'alter sequence @search_index_id_seq restart'],
    ['structure', 'index node_entry_claim', 'drop index @node_entry_claim'],
    ['declarations', 'Account.name is unique', dropIndex('unique_account_name')],
    ['declarations', '"stray"', `insert into @declaration values ('stray', '{"kind": "index"}')`],
    ['projection log', 'migrate', 'alter table @node disable trigger projection_log_update'],
    ['projection log', 'migrate', 'drop table @projection_log'],
    ['projection log', 'migrate', 'drop function @projection_changes'],
  ])('%s, %s', async ([invariant, words, damage], { skip }) => {
    skip(onCitus && invariant === 'sequences', 'Citus cannot alter a sequence');
    expect(await problemsAfter(damage)).toEqual([
      { invariant, message: expect.stringContaining(words) },
    ]);
  });
});

describe('damage to rows is reported with their ids:', () => {
  test.each<[Invariant, string, number[]]>([
    ['ids', setNode('id = -9007199254740992'), [-9007199254740992]],
    [
      'ids',
      `alter table @relationship drop constraint relationship_pkey cascade;
        update @relationship set id = 1`,
      [1],
    ],
    ...['A', ':B:A:', ':A:A:', '::', ':50%:', `:${'x'.repeat(256)}:`].map(
      (labels): [Invariant, string, number[]] => ['labels', setNode(`labels = '${labels}'`), [5]],
    ),
    ['types', `update @relationship set type = '' where id = 2`, [2]],
    ['ends', `${unlinked('start')}; update @relationship set start_id = 99 where id = 1`, [1]],
    ['ends', `${unlinked('end')}; delete from @node where id = 3`, [2]],
    ['end labels', `${unlinked('start')}; update @relationship set start_labels = ':'`, [1, 2]],
    ['end labels', `${unlinked('end')}; update @node set labels = ':X:' where id = 1`, [1]],
    ...[
      '{"a": null}',
      '{"": 1}',
      '{"a": {"$date": "2001-02-03"}}',
      '{"a": {"$date": "2001-02-29T00:00:00.000Z"}}',
      '{"a": [[{"$date": 5}]]}',
      '{"a": {"$bigint": "1.5"}}',
      '{"a": {"$bigint": 15}}',
      '{"a": {"$json": 1, "b": 2}}',
    ].map((json): [Invariant, string, number[]] => [
      'values',
      setNode(`properties = '${json}'`),
      [5],
    ]),
    [
      'values',
      `alter table @relationship drop constraint relationship_properties_check;
        update @relationship set properties = '[]' where id = 2`,
      [2],
    ],
    [
      'unique rules',
      `${dropIndex('unique_account_name')};
        update @node set properties = '{"name": "Ada"}' where id = 3`,
      [2, 3],
    ],
    ['index entries', `delete from @search_index where name = 'notes'`, [2]],
    [
      'index entries',
      `alter table @relationship_entry drop constraint relationship_entry_entity_id_fkey;
        delete from @relationship where id = 1`,
      [1],
    ],
    ['index terms', `delete from @node_term where term like 'engin%'`, [2]],
    ['index terms', 'delete from @node_term', [2]],
    ['index terms', `update @node_term set key = 'other' where term = 'run'`, [2]],
    ['searched properties', `update @node set properties = '{"city": "Rome"}' where id = 1`, [1]],
    ['searched properties', `delete from @node_entry where key = 'city'`, [1]],
  ])('%s, by %s', async (invariant, damage, ids) => {
    const problems = await problemsAfter(damage);
    expect(problems.filter(({ rows }) => rows)).toMatchObject([
      { invariant, rows: { count: ids.length, ids } },
    ]);
  });

  test.each([
    ['hasone_held_at', 'HELD_AT', 'start_id, start_labels, end_id, end_labels'],
    ['uniquelink_partner', 'PARTNER', 'end_id, end_labels, start_id, start_labels'],
  ])('unique rules, by a second link under %s', async (index, type, ends) => {
    const problems = await problemsAfter(`${dropIndex(index)}; ${linkAgain(type, ends)}`);
    expect(problems.at(-1)).toMatchObject({
      invariant: 'unique rules',
      message: expect.stringContaining(type),
      rows: { of: 'relationship', count: 2 },
    });
  });

  test('as one problem, with the count and the lowest ten', async () => {
    const damage = `insert into @node (id, labels) select -n, 'x' from generate_series(1, 25) n`;
    const [problem, ...others] = await problemsAfter(damage);
    expect([problem?.rows?.count, problem?.rows?.ids.length, others]).toEqual([25, 10, []]);
    expect(problem?.message).toMatch(/: -25, -24, .* and 15 more\./);
  });
});

test('it refuses a schema with no graph and an unknown option, and obeys a signal', async () => {
  const bare = await connectBare();
  const calls = [bare.check(), graph.check({ deep: true } as never)];
  calls.push(graph.check({ signal: AbortSignal.abort() }));
  expect(await Promise.all(calls.map(failureOf)).finally(() => bare.close())).toMatchObject(
    ['SCHEMA_MISSING', 'INVALID_ARGUMENT', 'CANCELLED'].map((code) => ({ code })),
  );
});
