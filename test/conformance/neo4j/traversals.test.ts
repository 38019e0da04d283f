import { Evaluators, type Evaluation, type Evaluator, type Uniqueness } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphWithSource, SOURCES, type Drawn } from '../../support/drawn-graphs.js';
import { casesOf, checkCase, following, storeCase, type CaseEvaluator } from '../neo4j-cases.js';

function evaluatorOf(given: CaseEvaluator, drawn: Drawn): Evaluator {
  const { name, depth, types = [], ifMatch, ifNoMatch } = given;
  const nodes = (given.nodes ?? []).map((node) => drawn.nodes[node]!);
  switch (name) {
    case 'atDepth':
      return Evaluators.atDepth(depth!);
    case 'includeWhereEndNodeIs':
    case 'includeIfContainsAll':
      return Evaluators[name](nodes);
    case 'lastRelationshipTypeIs':
      return Evaluators[name](ifMatch as Evaluation, ifNoMatch as Evaluation, ...types);
    default:
      throw new Error(`The cases have a new evaluator, ${name}.`);
  }
}

const cases = casesOf('traverse', 'bidirectional');

test('the data has all 17 cases of traversals', () => {
  expect(cases).toHaveLength(17);
});

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);

  test.each(cases)('$id', async (each) => {
    const { graph } = searched;
    const { params } = each;
    const drawn = await storeCase(graph, each);
    const named = (names: string | string[] = []) => [names].flat().map((it) => drawn.nodes[it]!);
    let walk = following(graph.traversal(), params);
    if (params.order) walk = walk[params.order]();
    if (params.uniqueness) {
      walk = walk.uniqueness(params.uniqueness as Uniqueness, params.recentSize);
    }
    if (params.minDepth !== undefined) walk = walk.evaluator(Evaluators.fromDepth(params.minDepth));
    if (params.maxDepth !== undefined) walk = walk.evaluator(Evaluators.toDepth(params.maxDepth));
    for (const given of params.evaluators ?? []) walk = walk.evaluator(evaluatorOf(given, drawn));
    let meeting = graph.bidirectionalTraversal().mirroredSides(walk);
    for (const given of params.collisionEvaluators ?? []) {
      meeting = meeting.collisionEvaluator(evaluatorOf(given, drawn));
    }
    const traverser =
      each.kind === 'traverse'
        ? walk.traverse(named(params.start))
        : meeting.traverse(named(params.start), named(params.end));

    checkCase(each, drawn, { paths: await traverser.toArray() });
    const streamed = [];
    for await (const path of traverser) streamed.push(path);
    checkCase(each, drawn, { paths: streamed });
  });
});
