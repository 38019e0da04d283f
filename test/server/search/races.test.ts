import { Node, NodeEntity, Property } from 'kithgraph';
import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { indexed, namesOf } from '../../support/indexed.js';
import {
  behind,
  failureOf,
  hold,
  openWatched,
  untilBlocked,
  withClient,
} from '../../support/interleaving.js';
import { psqlOf } from '../../support/projected.js';
import { refused } from '../../support/refusals.js';

@Node()
class User extends NodeEntity {
  @Property('string', { unique: true, search: 'fulltext' }) name!: string;
}

async function rivals() {
  const graph = await openWatched([User]);
  return { graph, ...(await indexed(graph, { type: 'fulltext' }, { a: 'a', b: 'b', c: 'c' })) };
}

test("those who lose putIfAbsent wait, and get the winner's entity", async () => {
  const { graph, index, nodes } = await rivals();
  const winner = await hold(graph, () => index.putIfAbsent(nodes.a, 'k', 'v'));
  const losers = [nodes.b, nodes.c].map((it) =>
    graph.transaction(() => index.putIfAbsent(it, 'k', 'v')),
  );
  await untilBlocked(graph, 2);
  expect(await index.putIfAbsent(nodes.b, 'k', 'another')).toBeNull();
  await winner.commit();
  expect([winner.result, ...(await Promise.all(losers))]).toEqual([null, nodes.a, nodes.a]);
  expect(namesOf(await index.query('k:v'))).toBe('a');
});

test('if the winner rolls back, the others race again', async () => {
  const { graph, index, nodes } = await rivals();
  const first = await hold(graph, () => index.putIfAbsent(nodes.a, 'k', 'v'));
  const others = [nodes.b, nodes.c].map((it) => index.putIfAbsent(it, 'k', 'v'));
  await untilBlocked(graph, 2);
  await first.rollBack();
  const results = await Promise.all(others);
  expect(results.filter((it) => it !== null)).toEqual(await index.get('k', 'v'));
  expect(results).toContain(null);
});

test("a loser whose snapshot hides the winner is retried, and then gets the winner's", async () => {
  const { graph, index, nodes } = await rivals();
  const winner = await hold(graph, () => index.putIfAbsent(nodes.a, 'k', 'v'));
  const options = { isolation: 'repeatable read', retries: 1 } as const;
  const lose = () => graph.transaction(() => index.putIfAbsent(nodes.b, 'k', 'v'), options);
  expect(await behind(graph, winner, lose)).toEqual(nodes.a);
});

test.each(['the index', "the model's unique key"])(
  'a getOrCreate that loses at %s keeps nothing of its own, and its transaction goes on',
  async (place) => {
    const { graph, index } = await rivals();
    const users = graph.repository(User);
    const getOrCreate = (name: string) => index.getOrCreate('k', 'v', () => users.create({ name }));
    const winner = await hold(graph, () => getOrCreate('Ann'));
    const lose = async () => [
      await getOrCreate(place === 'the index' ? 'Bo' : 'Ann'),
      await users.count(),
    ];
    const lost = await behind(graph, winner, () => graph.transaction(lose));
    expect(lost).toEqual([{ entity: winner.result.entity, created: false }, 1]);
  },
);

test('those who make one index at once get the same, or a conflict', async () => {
  const { graph, nodes } = await rivals();
  const first = await hold(graph, () => graph.indexes.forNodes('new'));
  const conflict = failureOf(graph.indexes.forNodes('new', { type: 'fulltext' }));
  const same = graph.indexes.forNodes('new');
  await untilBlocked(graph, 2);
  await first.commit();
  await (await same).add(nodes.a, 'k', 'v');
  expect(await first.result.get('k', 'v')).toEqual([nodes.a]);
  expect(await conflict).toMatchObject({ code: 'INDEX_CONFLICT' });
});

test('an add that races with a deletion leaves no entry behind', async () => {
  const { graph, index, nodes } = await rivals();
  const deleting = await hold(graph, () => graph.nodes.delete(nodes.a.id));
  await refused(
    behind(graph, deleting, () => index.add(nodes.a, 'k', 'v')),
    'NOT_FOUND',
  );
  await behind(graph, await hold(graph, () => index.add(nodes.b, 'k', 'v')), () => index.delete());
  const next = await graph.indexes.forNodes('next');
  const dropping = await hold(graph, () => next.delete());
  await refused(
    behind(graph, dropping, () => next.add(nodes.b, 'k', 'v')),
    'INDEX_DELETED',
  );
  expect(await psqlOf(graph)('select from @node_entry')).toEqual([]);
});

test('of two updates of one property, the search has the later alone', async () => {
  const { graph } = await rivals();
  const users = graph.repository(User);
  const user = await users.create({ name: 'one' });
  const first = await hold(graph, () => users.update(user, { name: 'two' }));
  await behind(graph, first, () => users.update(user, { name: 'three' }));
  expect([await users.search('one two').count(), await users.search('three').count()]).toEqual([
    0, 1,
  ]);
});

test("the cache shows another process's write once its interval has passed", async () => {
  const { graph, index, nodes } = await rivals();
  await index.add(nodes.a, 'quick', 'a');
  await keepOnCoordinator(graph);
  await index.setCacheCapacity('title', 5, { maxStaleMs: 600_000 });
  await index.setCacheCapacity('quick', 5, { maxStaleMs: 0 });
  const get = async (key: string) => namesOf(await index.get(key, 'a'));
  await withClient(async (client) => {
    await client.query(`begin; update ${graph.schema}.node set properties = '{"name": "late"}'`);
    expect([await get('title'), await get('quick')]).toEqual(['a', 'a']);
    await client.query('commit');
  });
  expect([await get('title'), await get('quick')]).toEqual(['a', 'late']);
});
