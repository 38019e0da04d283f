import { Evaluation, Evaluators, type Evaluator } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { draw, graphWithSource, SOURCES, type Drawn } from '../../support/drawn-graphs.js';
import { refused } from '../../support/refusals.js';
import { streamed } from '../../support/traversals.js';

const { EXCLUDE_AND_PRUNE, INCLUDE_AND_CONTINUE } = Evaluation;

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);
  let nodes: Drawn['nodes'];
  beforeAll(async () => {
    ({ nodes } = await draw(searched.graph, 'a->b-X->c->d, a->e', { b: { blocked: true } }));
  });
  const walk = (...evaluators: Evaluator[]) =>
    evaluators
      .reduce((it, each) => it.evaluator(each), searched.graph.traversal().outgoing())
      .traverse(nodes.a!);

  // The ends of the paths, and how many relationships were looked at, which shows the pruning.
  test.for<[string, () => Evaluator, string, number]>([
    ['all', () => Evaluators.all(), 'abcde', 4],
    ['excludeStartPosition', () => Evaluators.excludeStartPosition(), 'bcde', 4],
    ['toDepth', () => Evaluators.toDepth(1), 'abe', 2],
    ['toDepth(0)', () => Evaluators.toDepth(0), 'a', 0],
    ['toDepth(-1)', () => Evaluators.toDepth(-1), '', 0],
    ['fromDepth', () => Evaluators.fromDepth(2), 'cd', 4],
    ['atDepth', () => Evaluators.atDepth(2), 'c', 3],
    ['atDepth(-1)', () => Evaluators.atDepth(-1), '', 4],
    ['includingDepths', () => Evaluators.includingDepths(1, 2), 'bce', 3],
    ['includingDepths, the wrong way round', () => Evaluators.includingDepths(2, 1), '', 2],
    ['includeWhereEndNodeIs', () => Evaluators.includeWhereEndNodeIs(nodes.b!, nodes.d!), 'bd', 4],
    ['pruneWhereEndNodeIs', () => Evaluators.pruneWhereEndNodeIs(nodes.b!, nodes.d!), 'b', 2],
    ['endNodeIsAtDepth', () => Evaluators.endNodeIsAtDepth(1, nodes.e!, nodes.c!), 'e', 2],
    [
      'endNodeIs',
      () => Evaluators.endNodeIs(EXCLUDE_AND_PRUNE, INCLUDE_AND_CONTINUE, nodes.c!),
      'abe',
      3,
    ],
    ['includeWhereLast…', () => Evaluators.includeWhereLastRelationshipTypeIs('X'), 'c', 4],
    ['pruneWhereLast…', () => Evaluators.pruneWhereLastRelationshipTypeIs('X'), 'c', 3],
    [
      'lastRelationshipTypeIs',
      () => Evaluators.lastRelationshipTypeIs(EXCLUDE_AND_PRUNE, INCLUDE_AND_CONTINUE, 'TO'),
      'a',
      2,
    ],
    ['includeIfContainsAll', () => Evaluators.includeIfContainsAll(nodes.a!, nodes.c!), 'cd', 4],
    ['includeIfContainsAll of none', () => Evaluators.includeIfContainsAll(), '', 4],
    [
      'includeIfAcceptedByAny',
      () => Evaluators.includeIfAcceptedByAny(Evaluators.atDepth(1), Evaluators.atDepth(3)),
      'bde',
      4,
    ],
  ])('%s', async ([, evaluator, ends, looked]) => {
    const traverser = walk(evaluator());
    const found = await traverser.nodes().toArray();
    expect(found.map(({ properties }) => properties.name).join('')).toBe(ends);
    expect(traverser.metadata.relationshipsTraversed).toBe(looked);
  });

  test('your own sees properties, and may call the graph', async () => {
    const unblocked: Evaluator = async ({ end }) => {
      const { properties } = await searched.graph.nodes.get(end.id);
      expect(end.properties).toEqual(properties);
      return Evaluation.of(!properties.blocked, !properties.blocked);
    };
    expect(await streamed(walk(unblocked).nodes())).toEqual([nodes.a, nodes.e]);
  });

  test('later ones are not asked about a path that is already dropped', async () => {
    const asked: unknown[] = [];
    const first = Evaluators.endNodeIs(EXCLUDE_AND_PRUNE, INCLUDE_AND_CONTINUE, nodes.b!);
    const second: Evaluator = ({ end }) => (asked.push(end.properties.name), INCLUDE_AND_CONTINUE);
    await walk(first, second).count();
    expect(asked).toEqual(['a', 'e']);
  });

  test('a wrong answer is refused, and your own error comes through', async () => {
    await refused(walk((() => true) as never).toArray(), 'INVALID_ARGUMENT', 'Evaluation.of');
    await refused(() => walk(null as never), 'INVALID_ARGUMENT', 'evaluator()');
    const error = new Error('mine');
    await expect(walk(() => Promise.reject(error)).count()).rejects.toBe(error);
  });
});
