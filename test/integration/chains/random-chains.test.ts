import fc from 'fast-check';
import { increment, type Graph } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { run } from '../../support/random-chains/moves.js';
import { hopsRecipes, recipes, starts } from '../../support/random-chains/recipes.js';
import type { Recipe, Start } from '../../support/random-chains/recipes.js';
import { sorted, TooManyRows, type Row, type Spot } from '../../support/random-chains/rows.js';
import { Item, list, runs, store, upTo } from '../../support/random-chains/world.js';
import { worldModels, worlds, type World } from '../../support/random-chains/world.js';

/** A chain, the rows that it should have, and the place that a reading call is asked about. */
type Case = ReturnType<typeof run> & {
  graph: Graph;
  world: World;
  of: string | undefined;
  at(row: Row): Spot;
  /** The id at that place in each row. */
  ids: number[];
  number: number;
};

const idsOf = (items: readonly { id: number }[]) => items.map(({ id }) => id);
const byId = ({ rows, at }: Case) => sorted(rows, (row) => at(row).point.id).map(at);

function expectRows({ scope }: Case, actual: unknown[], expected: unknown[]): void {
  const comparable = (items: unknown[]) => (scope.ordered ? items : items.map(String).sort());
  expect(comparable(actual)).toEqual(comparable(expected));
}

async function undone(graph: Graph, work: () => Promise<void>): Promise<void> {
  const undo = new Error('undo');
  await graph
    .transaction(() => work().then(() => Promise.reject(undo)))
    .catch((error: unknown) => (error === undo ? undefined : Promise.reject(error)));
}

const TERMINALS = {
  async toArray(it) {
    expectRows(it, idsOf(await it.chain.toArray({ of: it.of })), it.ids);
  },
  async count({ chain, rows, of }) {
    expect(await chain.count({ of })).toBe(rows.length);
  },
  async countDistinct({ chain, ids, of }) {
    expect(await chain.count({ of, distinct: true })).toBe(new Set(ids).size);
  },
  async exists({ chain, rows, of, at }) {
    expect(await chain.exists()).toBe(rows.length > 0);
    expect(await chain.exists({ rank: 1 }, { of })).toBe(
      rows.some((it) => at(it).point.rank === 1),
    );
  },
  async includes({ chain, ids, of, number }) {
    expect(await chain.includes(number, { of })).toBe(ids.includes(number));
  },
  async firstAndLast(it) {
    const { chain, of } = it;
    expect((await chain.first({ of }))?.id).toBe(byId(it).at(0)?.point.id);
    expect((await chain.last({ of }))?.id).toBe(byId(it).at(-1)?.point.id);
  },
  async pluck(it) {
    const tags = sorted(it.rows).map((row) => it.at(row).point.tag);
    expectRows(it, await it.chain.pluck('tag', { of: it.of }), tags);
  },
  async aggregates({ chain, rows, of, at }) {
    const ranks = rows.flatMap((row) => at(row).point.rank ?? []);
    expect(await chain.sum('rank', { of })).toBe(ranks.reduce((a, b) => a + b, 0));
    expect(await chain.max('rank', { of })).toBe(ranks.length > 0 ? Math.max(...ranks) : null);
  },
  async rels(it) {
    if (!(it.of === undefined ? it.scope.via : it.scope.aliases.get(it.of))) return;
    const expected = sorted(it.rows).map((row) => it.at(row).via!.id);
    expectRows(it, idsOf(await it.chain.rels({ of: it.of })), expected);
  },
  async paths(it) {
    if (!it.scope.keepsPaths) return;
    const actual = (await it.chain.paths({ of: it.of })).map((path) => {
      expect(path.nodes).toHaveLength(path.length + 1);
      return [path.start.id, ...idsOf(path.relationships), path.end.id];
    });
    const expected = sorted(it.rows).map((row) => {
      return [row.start, ...it.at(row).legs.flat(), it.at(row).point.id];
    });
    expectRows(it, actual, expected);
  },
  async page(it) {
    const size = Math.max(it.number % 3, Math.ceil(it.rows.length / 4), 1);
    const found: number[] = [];
    let after: string | null = null;
    do {
      const page: { items: Item[]; next: string | null } = await it.chain.page({
        size,
        after,
        of: it.of,
      });
      found.push(...idsOf(page.items));
      after = page.next;
    } while (after !== null && found.length <= it.rows.length);
    expect(found).toEqual(byId(it).map(({ point }) => point.id));
  },
  updateAll: ({ graph, world, chain, ids, of }) =>
    undone(graph, async () => {
      expect(await chain.updateAll({ rank: increment(10) }, { of })).toBe(new Set(ids).size);
      const ranks = world.points
        .filter(({ labels }) => labels.includes('Item'))
        .map(({ id, rank }) => (ids.includes(id) ? (rank ?? 0) + 10 : rank));
      expect(await graph.repository(Item).orderBy('id').pluck('rank')).toEqual(ranks);
    }),
  deleteAll: ({ graph, world, chain, ids, of }) =>
    undone(graph, async () => {
      expect(await chain.deleteAll({ of })).toBe(new Set(ids).size);
      const left = world.lines.filter((it) => !ids.includes(it.startId) && !ids.includes(it.endId));
      expect(await graph.relationships.count()).toBe(left.length);
    }),
  async deleteRelationships({ graph, world, chain, scope, rows, of, at }) {
    if (of === undefined || !scope.aliases.get(of)) return;
    const count = new Set(rows.map((row) => at(row).via)).size;
    await undone(graph, async () => {
      expect(await chain.deleteAll({ of: `${of}-r` })).toBe(count);
      expect(await graph.relationships.count()).toBe(world.lines.length - count);
    });
  },
} satisfies Record<string, (it: Case) => Promise<void>>;

type Terminal = keyof typeof TERMINALS;

async function compare(
  count: number,
  world: fc.Arbitrary<World>,
  chains: fc.Arbitrary<[Start, Recipe[]]>,
  terminals: fc.Arbitrary<Terminal[]>,
): Promise<void> {
  const graph = await openGraph(worldModels, { onQuery: undefined });
  const question = fc.tuple(chains, terminals, fc.option(upTo(3), { freq: 3 }), upTo(5, 1));
  let withRows = 0;
  const seen = new Set<string>();
  const property = fc.asyncProperty(world, list(question, 1, 5), async (world, questions) => {
    await store(graph, world);
    const first = await graph.repository(Item).get(1);
    for (const [[start, steps], names, alias, number] of questions) {
      try {
        const found = run({ graph, world, first }, start, steps);
        const of = found.scope.pick(alias);
        const at = (row: Row) => (of === undefined ? row : row.aliases[of]!);
        const ids = sorted(found.rows).map((row) => at(row).point.id);
        for (const name of names)
          await TERMINALS[name]({ ...found, graph, world, of, at, ids, number });
        if (ids.length > 0) withRows++;
        for (const feature of featuresOf(world, ids)) seen.add(feature);
      } catch (error) {
        if (!(error instanceof TooManyRows)) throw error;
      }
    }
  });
  await fc.assert(property, runs(count));
  expect(withRows).toBeGreaterThan(count / 2);
  expect([...seen].sort()).toEqual(['labels', 'loop', 'parallel']);
}

/** The awkward things at the nodes that a chain gave, which every run must come upon. */
function featuresOf({ points, lines }: World, ids: readonly number[]): string[] {
  const links = lines.filter(({ endId }) => ids.includes(endId));
  const pairs = new Set(links.map(({ type, startId, endId }) => `${startId} ${type} ${endId}`));
  return [
    ...(ids.some((id) => points[id - 1]!.labels.length > 1) ? ['labels'] : []),
    ...(links.some(({ startId, endId }) => startId === endId) ? ['loop'] : []),
    ...(pairs.size < links.length ? ['parallel'] : []),
  ];
}

const anyTerminals = list(fc.constantFrom(...(Object.keys(TERMINALS) as Terminal[])), 2, 3);
const timeout = Number(process.env.PROPERTY_SCALE ?? 1) * 120_000;

test('random chains give what a plain walk in memory gives', { timeout }, () =>
  compare(60, worlds(6, 9), fc.tuple(starts, list(recipes(2), 1, 6)), anyTerminals),
);

test('long runs of plain hops give what a plain walk gives', { timeout }, () => {
  const hop = fc.constantFrom<Recipe>(
    { call: 'hop', route: 'next' },
    { call: 'hop', route: 'near' },
  );
  const steps = list(fc.oneof({ arbitrary: hop, weight: 3 }, recipes(0)), 5, 9);
  return compare(12, worlds(6, 7), fc.tuple(starts, steps), anyTerminals);
});

test(
  'the distinct ends of hops() are those of its trails, from one start or many',
  { timeout },
  () => {
    const chains = fc
      .tuple(list(upTo(7, 1), 1, 3), hopsRecipes)
      .map(([ids, hops]): [Start, Recipe[]] => [
        'Item',
        [{ call: 'matchTo', ids }, { call: 'as' }, hops, { call: 'distinct' }],
      ]);
    return compare(50, worlds(8, 10), chains, fc.constant(['toArray']));
  },
);
