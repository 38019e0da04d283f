import { Evaluation, Evaluators } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { draw, graphWithSource, names, SOURCES, type Drawn } from '../../support/drawn-graphs.js';
import { refused } from '../../support/refusals.js';

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);
  let nodes: Drawn['nodes'];
  beforeAll(async () => {
    ({ nodes } = await draw(searched.graph, 'a->b->z, a->c->z, a->d->e->f->z'));
  });
  const side = () => searched.graph.traversal().breadthFirst().outgoing().uniqueness('NODE_PATH');
  const mirrored = (walk = side()) => searched.graph.bidirectionalTraversal().mirroredSides(walk);
  const found = async (meeting: ReturnType<typeof mirrored>, end = nodes.z!) =>
    (await meeting.traverse(nodes.a!, end).toArray()).map(names).sort();

  test('the sides meet under the default uniqueness, a shortest path first', async () => {
    const walk = searched.graph.traversal().breadthFirst();
    const meeting = searched.graph
      .bidirectionalTraversal()
      .startSide(walk.outgoing('TO'))
      .endSide(walk.incoming('TO'))
      .collisionEvaluator(Evaluators.all());
    expect(names((await meeting.traverse(nodes.a!, nodes.z!).first())!)).toBe('a b z');
    expect(await found(meeting, nodes.a)).toEqual(['a']);
  });

  test('a depth limit holds for each side, and only prunes', async () => {
    const upTo = (depth: number) => mirrored(side().evaluator(Evaluators.atDepth(depth)));
    expect(await found(upTo(1))).toEqual(['a b z', 'a c z']);
    expect(await found(upTo(2))).toEqual(['a b z', 'a c z', 'a d e f z']);
  });

  test('a collision evaluator sees the joined path with its properties', async () => {
    const avoiding = mirrored().collisionEvaluator((path) =>
      Evaluation.of(!names(path).includes('b'), true),
    );
    expect(await found(avoiding)).toEqual(['a c z', 'a d e f z']);
  });

  test('the policy and the selectors can each stop at the shortest paths', async () => {
    const shortest = ['a b z', 'a c z'];
    expect(await found(mirrored().collisionPolicy('SHORTEST_PATH'))).toEqual(shortest);
    expect(await found(mirrored().sideSelector('LEVEL_STOP_DESCENT_ON_RESULT'))).toEqual(shortest);
    expect(await found(mirrored().sideSelector('LEVEL', 3))).toEqual(shortest);
    expect(await found(mirrored().sideSelector('LEVEL'))).toHaveLength(3);
  });

  test('sides that differ in uniqueness, or count levels, are refused', async () => {
    const unlike = mirrored().endSide(searched.graph.traversal());
    await refused(found(unlike), 'INVALID_ARGUMENT', 'NODE_PATH and NODE_GLOBAL');
    const levels = mirrored(side().uniqueness('NODE_LEVEL'));
    await refused(found(levels), 'INVALID_ARGUMENT', 'cannot use NODE_LEVEL');
  });
});
