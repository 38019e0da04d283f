import { Evaluation, Evaluators, LimitError } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { draw, graphWithSource, SOURCES, storeLarge } from '../../support/drawn-graphs.js';
import { statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { chain, streamed } from '../../support/traversals.js';

const SIZE = 900;

describe.each(SOURCES)('from the %s, within 20,000 steps', (source) => {
  const searched = graphWithSource(source, undefined, { limits: { searchSteps: 20_000 } });
  let [root, head] = [0, 0];
  beforeAll(async () => {
    const tree = chain(SIZE).map(([at, child]) => [Math.floor(at / 3), child] as const);
    root = (await storeLarge(searched.graph, SIZE, tree))[0]!;
    head = (await storeLarge(searched.graph, SIZE, chain(SIZE)))[0]!;
  });

  test.for(['depthFirst', 'breadthFirst'] as const)(
    'taking ten %s asks the database about a few dozen nodes',
    async (order) => {
      const { graph } = searched;
      graph.log.length = 0;
      expect(await streamed(graph.traversal()[order]().traverse(root), 10)).toHaveLength(10);
      const lists = graph.log.flatMap(({ parameters }) => parameters.map(String));
      const ids = lists.filter((it) => it.startsWith('{')).flatMap((it) => it.match(/\d+/g) ?? []);
      expect(new Set(ids).size).toBeGreaterThanOrEqual(10);
      expect(new Set(ids).size).toBeLessThan(60);
    },
  );

  test('your evaluator never runs ahead of the loop', async () => {
    let asked = 0;
    const counting = () => (asked++, Evaluation.INCLUDE_AND_CONTINUE);
    await streamed(searched.graph.traversal().evaluator(counting).traverse(root), 10);
    expect(asked).toBe(10);
  });

  test('depth first pays no round trip for each node, of a tree or a chain', async () => {
    const { graph } = searched;
    const walk = graph.traversal().evaluator(() => Evaluation.INCLUDE_AND_CONTINUE);
    for (const start of [root, head]) {
      const sent = await statementsOf(graph, async () => {
        expect(await walk.traverse(start).count()).toBe(SIZE);
      });
      expect(sent.length).toBeLessThan(SIZE / 10);
    }
  });

  test('a walk without end gives what it finds, and stops at the budget', async () => {
    const { nodes } = await draw(searched.graph, 'a->b->c->a');
    const endless = searched.graph.traversal().outgoing().uniqueness('NONE');
    expect(await endless.traverse(nodes.a!).limit(50).count()).toBe(50);
    await expect(endless.traverse(nodes.a!).toArray()).rejects.toThrow(LimitError);
    const barren = endless.evaluator(Evaluators.atDepth(-1)).traverse(nodes.a!);
    await expect(streamed(barren)).rejects.toThrow(/limits\.searchSteps/);
  });

  test('a signal stops a walk between two results', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const paths = searched.graph.traversal().traverse(root).stream({ signal });
    await paths.next();
    controller.abort();
    await refused(paths.next(), 'CANCELLED');
  });
});
