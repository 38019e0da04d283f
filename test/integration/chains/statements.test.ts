import { AfterLoad, HasMany, increment, Node, NodeEntity, Property } from 'kithgraph';
import type { Many } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { statementsOf } from '../../support/graphs.js';

let hydrated = 0;

@Node()
class Town extends NodeEntity {
  @Property('integer') size!: number;
  @HasMany(() => Town, { type: 'ROAD' }) roads!: Many<Town>;

  @AfterLoad()
  noteLoad(): void {
    hydrated++;
  }
}

const graph = await graphForFile([Town]);
const towns = graph.repository(Town);
const ring = await towns.createMany(Array.from({ length: 100 }, (_, size) => ({ size })));
const town = (at: number) => ring[at % ring.length]!;
await graph.transaction(async () => {
  for (const { size } of ring) await town(size).roads.set([town(size + 1), town(size + 2)]);
});

describe('a call on a chain is one statement, and hydrates only what it returns', () => {
  const chain = town(0).roads.hops({ max: 3 }).distinct().limit(4).roads;
  const calls: [string, number, () => Promise<unknown>][] = [
    ['count', 0, () => chain.count()],
    ['count distinct', 0, () => chain.count({ distinct: true })],
    ['exists', 0, () => chain.exists({ size: 3 })],
    ['isEmpty', 0, () => chain.isEmpty()],
    ['includes', 0, () => chain.includes(town(3))],
    ['pluck', 0, () => chain.pluck('size')],
    ['groupCount', 0, () => chain.groupCount('size')],
    ['sum', 0, () => chain.sum('size')],
    ['min', 0, () => chain.min('size')],
    ['max', 0, () => chain.max('size')],
    ['average', 0, () => chain.average('size')],
    ['rels', 0, () => chain.rels()],
    ['relsTo', 0, () => chain.relsTo(town(3))],
    ['firstRelTo', 0, () => chain.firstRelTo(town(3))],
    ['explain', 0, () => chain.explain()],
    ['updateAll', 0, () => chain.updateAll({ size: increment(0) })],
    ['deleteAll', 0, () => chain.matchTo(town(50)).deleteAll()],
    ['matchTo', 1, () => chain.matchTo(town(2)).toArray()],
    ['first', 1, () => chain.first()],
    ['last', 1, () => chain.last()],
    ['sample', 2, () => chain.sample(2)],
    ['page', 3, () => chain.page({ size: 3 })],
    ['toArray', 8, () => chain.toArray()],
    ['withRels', 8, () => chain.withRels()],
    ['paths', 16, () => chain.paths()],
  ];

  test.for(calls)('%s', async ([, entities, call]) => {
    hydrated = 0;
    expect(await statementsOf(graph, call)).toHaveLength(1);
    expect(hydrated).toBe(entities);
  });
});

describe('many parents that read one association at once', () => {
  const sizesAfter = (size: number) => [(size + 1) % 100, (size + 2) % 100].sort((a, b) => b - a);

  test('share one statement, and each gets its own rows in its own order', async () => {
    graph.log.length = 0;
    const found = await Promise.all(ring.map((it) => it.roads.orderBy('size', 'desc').toArray()));
    expect(graph.log).toHaveLength(1);
    expect(found.map((list) => list.map(({ size }) => size))).toEqual(
      ring.map(({ size }) => sizesAfter(size)),
    );
  });

  const calls: [string, (from: Town) => Promise<unknown>][] = [
    ['count', (it) => it.roads.where({ size: 5 }).count()],
    ['exists', (it) => it.roads.exists({ size: 5 })],
    ['first', (it) => it.roads.first()],
    ['groupCount', (it) => it.roads.roads.groupCount('size')],
    ['max', (it) => it.roads.where({ size: 5 }).max('size')],
    ['paths', (it) => it.roads.limit(1).paths()],
    ['hops', (it) => it.roads.hops({ min: 0, max: 3 }).distinct().sum('size')],
    ['except', (it) => it.roads.except(town(1).roads).count()],
  ];

  test.for(calls)('get from %s what each would get alone', async ([, call]) => {
    const parents = [...ring.slice(0, 6), town(3)];
    const alone = [];
    for (const parent of parents) alone.push(await call(parent));
    graph.log.length = 0;
    expect(await Promise.all(parents.map(call))).toEqual(alone);
    expect(graph.log).toHaveLength(1);
  });

  test('do not mix reads whose values differ', async () => {
    const counts = [1, 2, 3].map((size) => town(0).roads.where({ size }).count());
    expect(await Promise.all(counts)).toEqual([1, 1, 0]);
  });

  test("see their transaction's writes", async () => {
    const undo = new Error('undo');
    const work = graph.transaction(async () => {
      await town(0).roads.set([]);
      expect(await Promise.all([town(0).roads.count(), town(1).roads.count()])).toEqual([0, 2]);
      throw undo;
    });
    await expect(work).rejects.toBe(undo);
  });
});
