import { describe, expect, test } from 'vitest';
import { columnMap } from '../../../src/algorithms/analytics/column-map.js';
import { Budget } from '../../../src/algorithms/budget.js';
import { analysed } from '../../support/analysed.js';
import { SOURCES } from '../../support/drawn-graphs.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

describe.each(SOURCES)('the options of an analysis from the %s', (source) => {
  const it = analysed(source);

  test('types choose the relationships, and keep every node', async () => {
    const { analytics, scores } = await it.draw('a-KNOWS->b-OWES->c-LIKES->d');
    const degree = (types: string[]) => scores(analytics.degree({ types }));
    expect(await degree(['KNOWS', 'OWES'])).toEqual({ a: 1, b: 2, c: 1, d: 0 });
    expect(await degree(['UNHEARD_OF'])).toEqual({ a: 0, b: 0, c: 0, d: 0 });
    expect(await degree([])).toEqual({ a: 1, b: 2, c: 2, d: 1 });
  });

  test('labels choose the nodes, and no path leads through another', async () => {
    const { analytics, nodes, relationships } = it.graph;
    const ids = [];
    for (const labels of [['A'], ['B', 'C'], ['C'], ['A']])
      ids.push((await nodes.create(labels)).id);
    for (const at of [0, 1, 2]) await relationships.create(ids[at]!, 'TO', ids[at + 1]!);
    const labels = ['A', 'B'];
    const components = await analytics.weakComponents({ labels });
    expect([...components.keys()]).toEqual([ids[0], ids[1], ids[3]]);
    expect([...components.values()]).toEqual([ids[0], ids[0], ids[3]]);
    await refused(
      analytics.distances(ids[2]!, { labels }),
      'NOT_FOUND',
      `${ids[2]} that has a label`,
    );
  });

  test('a node that does not exist is not found', async () => {
    const { analytics } = await it.draw('a->b');
    await refused(analytics.distances(-1), 'NOT_FOUND', 'id -1.');
    await refused(analytics.closeness({ nodes: [-1] }), 'NOT_FOUND');
    await refused(analytics.betweenness({ from: [-1] }), 'NOT_FOUND');
    await refused(analytics.randomWalks({ from: [-1] }), 'NOT_FOUND');
  });

  test.each([
    [null, 'is missing. Set it, or give pageRank() a defaultWeight'],
    [-2, 'is -2'],
    ['far', 'is not a number'],
    [1e300, 'is 1e+300'],
  ])('the weight %s is refused by relationship and property', async (cost, fault) => {
    const { analytics, relationships } = await it.draw('a-1->b-1->c');
    const { id } = await it.graph.relationships.update(relationships[1]!, { cost });
    const text = `The weight "cost" of relationship ${id} ${fault}`;
    await refused(analytics.pageRank({ weight: 'cost' }), 'INVALID_COST', text);
  });

  test('a default stands in for a missing weight, in that call alone', async () => {
    const { analytics, scores } = await it.draw('a-1->b->c');
    const degree = analytics.degree({ weight: 'cost', defaultWeight: 4 });
    expect(await scores(degree)).toEqual({ a: 1, b: 5, c: 4 });
    await refused(analytics.degree({ weight: 'cost' }), 'INVALID_COST');
  });

  test('a weight outside the chosen types is not looked at', async () => {
    const { analytics, scores } = await it.draw('a-ROAD:2->b-KNOWS->a');
    const degree = analytics.degree({ types: ['ROAD'], weight: 'cost' });
    expect(await scores(degree)).toEqual({ a: 2, b: 2 });
  });

  test('inside a transaction, an analysis sees what that has written', async () => {
    const { analytics, nodes, groups } = await it.draw('a, b');
    await it.graph.transaction(async () => {
      await it.graph.relationships.create(nodes.b!, 'TO', nodes.a!);
      expect(await groups(analytics.weakComponents())).toEqual({ a: 'a', b: 'a' });
    });
  });

  test('a signal that has fired stops the call before any statement', async () => {
    it.graph.log.length = 0;
    await refused(it.graph.analytics.triangles({ signal: AbortSignal.abort() }), 'CANCELLED');
    await refused(it.graph.analytics.toGraphology({ signal: AbortSignal.abort() }), 'CANCELLED');
    expect(it.graph.log).toEqual([]);
  });
});

describe('bad arguments', () => {
  const it = analysed('database');

  test.each([
    ['pageRank', { type: 'KNOWS' }, 'pageRank() has no option "type"'],
    ['pageRank', null, 'takes an object of options'],
    ['pageRank', { types: 'KNOWS' }, 'types of pageRank() must be an array'],
    ['pageRank', { labels: null }, 'labels of pageRank() must be an array'],
    ['pageRank', { labels: [''] }, 'must not be empty'],
    ['pageRank', { damping: 85 }, 'damping of pageRank() must be a number from 0 to 1, not 85'],
    ['pageRank', { tolerance: NaN }, 'tolerance'],
    ['pageRank', { iterations: Infinity }, 'iterations'],
    ['labelPropagation', { iterations: -1 }, 'iterations of labelPropagation()'],
    ['degree', { direction: 'up' }, 'direction of degree() must be one of'],
    ['degree', { weight: 1 }, 'weight of degree() must be a string'],
    ['degree', { defaultWeight: 1 }, 'needs weight'],
    ['degree', { weight: 'cost', defaultWeight: '1' }, 'defaultWeight'],
    ['degree', { write: true }, 'write of degree() must be a string'],
    ['degree', { onProgress: 1 }, 'onProgress of degree() needs a function'],
    ['triangles', { weight: 'cost' }, 'has no option "weight"'],
    ['closeness', { sample: 0 }, 'sample of closeness() must be a whole number from 1'],
    ['closeness', { sample: 1, nodes: [1] }, 'nodes or sample, and not both'],
    ['barycenter', { nodes: ['1'] }, 'barycenter() needs a node or its id'],
    ['betweenness', { weight: 'cost', defaultWeight: 0 }, 'defaultWeight'],
    ['topologicalOrder', { direction: 'both' }, 'must be one of out, in'],
    ['randomWalks', { seed: 0.5 }, 'seed of randomWalks() must be a safe integer'],
    ['randomWalks', { from: 1 }, 'from of randomWalks() must be an array'],
    ['toGraphology', { write: 'x' }, 'has no option "write"'],
    ['toGraphology', { typeAttribute: '' }, 'typeAttribute'],
  ] as const)('%s refuses %o before any statement', async (method, options, text) => {
    it.graph.log.length = 0;
    await refused(it.graph.analytics[method](options as never), 'INVALID_ARGUMENT', text);
    expect(it.graph.log).toEqual([]);
  });

  test('a node of another graph is refused', async () => {
    const stranger = await (await openGraph()).nodes.create([]);
    await refused(it.graph.analytics.distances(stranger), 'FOREIGN_ENTITY');
    await refused(it.graph.analytics.closeness({ nodes: [stranger] }), 'FOREIGN_ENTITY');
  });

  test('a result that no Map can hold is refused by name', async () => {
    const zeros = new Float64Array(2 ** 24 + 1);
    const column = { ids: zeros, values: zeros, type: 'float' } as const;
    const result = columnMap(column, 'distances()', new Budget(Infinity, undefined));
    await refused(result, 'LIMIT_EXCEEDED', /^distances\(\).* Map holds at most 16777216/);
  });
});
