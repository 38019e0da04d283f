import fc from 'fast-check';
import { Evaluation, Evaluators, type GraphRelationship } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphWithSource, SOURCES, store, type Edge } from '../../support/drawn-graphs.js';
import { runs } from '../../support/random-chains/world.js';
import {
  edgeLists,
  followLists,
  NAMES,
  referenceWalk,
  RULES,
  written,
  type Rules,
} from '../../support/reference-walk.js';
import { following, streamed } from '../../support/traversals.js';

const NODES = Object.fromEntries(NAMES.map((name) => [name, {}]));
const ORDERS = [
  'depthFirst',
  'breadthFirst',
  'postorderDepthFirst',
  'postorderBreadthFirst',
] as const;

const name = fc.constantFrom(...NAMES);
const walks = fc.record({
  order: fc.constantFrom(...ORDERS),
  uniqueness: fc.constantFrom(...RULES),
  recent: fc.integer({ min: 1, max: 4 }),
  follows: followLists,
  starts: fc.array(name, { minLength: 1, maxLength: 3 }),
  maxDepth: fc.integer({ min: 1, max: 4 }),
  hidden: name,
  closed: name,
  code: fc.constantFrom('stock', 'sync', 'async', 'expander'),
  lazy: fc.boolean(),
});
const meetings = fc.record({
  order: fc.constantFrom(...ORDERS),
  uniqueness: fc.constantFrom('NODE_PATH', 'RELATIONSHIP_PATH', 'NODE_GLOBAL'),
  selector: fc.constantFrom('ALTERNATING', 'LEVEL'),
  follows: followLists,
  starts: fc.array(name, { minLength: 1, maxLength: 2 }),
  ends: fc.array(name, { minLength: 1, maxLength: 2 }),
  maxDepth: fc.integer({ min: 0, max: 2 }),
  own: fc.boolean(),
});
const twelve = <T>(each: fc.Arbitrary<T>) => fc.array(each, { maxLength: 12, size: 'max' });
const backwards = (offered: GraphRelationship[]) => offered.toReversed();

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);

  test('a traversal gives the paths of a plain recursive walk, in its order', async () => {
    const { graph } = searched;
    let total = 0;
    const property = fc.asyncProperty(edgeLists, twelve(walks), async (edges, asked) => {
      const { nodes, relationships } = await store(graph, NODES, edges);
      for (const each of asked) {
        const { order, uniqueness, recent, follows, maxDepth, code } = each;
        const starts = each.starts.map((it) => nodes[it]!.id);
        const [hidden, closed] = [nodes[each.hidden]!.id, nodes[each.closed]!.id];
        const judge: Rules['judge'] = ({ nodes: ids }) => [
          ids.at(-1) !== hidden,
          ids.at(-1) !== closed && ids.length <= maxDepth,
        ];
        let walk = following(graph.traversal()[order](), follows).uniqueness(
          uniqueness,
          uniqueness.endsWith('RECENT') ? recent : undefined,
        );
        if (code === 'sync' || code === 'async') {
          walk = walk.evaluator((path) => {
            const answer = Evaluation.of(...judge({ ...path, nodes: path.nodes.map((n) => n.id) }));
            return code === 'sync' ? answer : Promise.resolve(answer);
          });
        } else {
          walk = walk
            .evaluator(Evaluators.toDepth(maxDepth))
            .evaluator(Evaluators.endNodeIs('EXCLUDE_AND_CONTINUE', 'INCLUDE_AND_CONTINUE', hidden))
            .evaluator(Evaluators.endNodeIs('INCLUDE_AND_PRUNE', 'INCLUDE_AND_CONTINUE', closed));
        }
        const choose = code === 'expander' ? backwards : undefined;
        if (choose) walk = walk.expand((_, offered) => choose(offered));

        const { traces, looked } = referenceWalk(relationships, starts, { ...each, judge, choose });
        const traverser = walk.traverse(starts);
        const paths = await (each.lazy ? streamed(traverser) : traverser.toArray());
        expect(paths.map(written)).toEqual(traces.map(written));
        expect(traverser.metadata).toEqual({
          pathsReturned: traces.length,
          relationshipsTraversed: looked,
        });
        total += paths.length;
      }
    });
    await fc.assert(property, runs(14));
    expect(total).toBeGreaterThan(300);
  });

  test('a bidirectional traversal gives each path that its sides can span, once', async () => {
    const { graph } = searched;
    let total = 0;
    const property = fc.asyncProperty(edgeLists, twelve(meetings), async (edges, asked) => {
      const { nodes, relationships } = await store(graph, NODES, edges);
      for (const { order, uniqueness, selector, follows, maxDepth, own, ...named } of asked) {
        const [starts, ends] = [named.starts, named.ends].map((it) => it.map((n) => nodes[n]!.id));
        const global = uniqueness === 'NODE_GLOBAL';
        const side = following(graph.traversal()[global ? 'breadthFirst' : order](), follows)
          .uniqueness(uniqueness)
          .evaluator(Evaluators.atDepth(maxDepth));
        let meeting = graph.bidirectionalTraversal().mirroredSides(side).sideSelector(selector);
        if (own) meeting = meeting.collisionEvaluator(async () => 'INCLUDE_AND_CONTINUE' as const);
        const paths = await streamed(meeting.traverse(starts!, ends!));

        const { traces } = referenceWalk(relationships, starts!, {
          order: 'breadthFirst',
          uniqueness: global ? 'NODE_PATH' : uniqueness,
          recent: 0,
          follows,
          judge: ({ nodes: ids }) => [ends!.includes(ids.at(-1)!), ids.length <= 2 * maxDepth],
        });
        const [found, all] = [paths.map(written), [...new Set(traces.map(written))]];
        if (global) {
          expect(all.filter((it) => found.includes(it)).sort()).toEqual(found.sort());
          const least = Math.min(...traces.map((trace) => trace.relationships.length));
          expect(Math.min(...paths.map(({ length }) => length))).toBe(least);
        } else expect(found.sort()).toEqual(all.sort());
        total += paths.length;
      }
    });
    await fc.assert(property, runs(8));
    expect(total).toBeGreaterThan(30);
  });

  test('the PATH rules hold on long paths that come to a node at many depths', async () => {
    const { graph } = searched;
    const stem = Array.from({ length: 70 }, (_, at): Edge => [`s${at}`, 'A', `s${at + 1}`]);
    const knot = ['s70 s3', 's70 s30', 's20 s26', 's40 s45', 's50 s66', 's69 s60', 's64 s64'];
    const edges = knot.map((it): Edge => [it.split(' ')[0]!, 'B', it.split(' ')[1]!]);
    const { nodes, relationships } = await store(graph, {}, [...stem, ...edges]);
    for (const order of ['depthFirst', 'breadthFirst'] as const) {
      for (const uniqueness of ['NODE_PATH', 'RELATIONSHIP_PATH'] as const) {
        const judge = () => [true, true] as const;
        const rules = { order, uniqueness, recent: 0, follows: [], judge };
        const { traces } = referenceWalk(relationships, [nodes.s0!.id], rules);
        const walk = graph.traversal()[order]().uniqueness(uniqueness);
        const lasts = await walk.traverse(nodes.s0!).relationships().toArray();
        expect(lasts.map(({ id }) => id).join()).toBe(
          traces.flatMap((trace) => trace.relationships.at(-1)?.id ?? []).join(),
        );
      }
    }
  });
});
