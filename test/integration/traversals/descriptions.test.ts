import {
  Evaluation,
  Evaluators,
  Expanders,
  NotFoundError,
  type Expander,
  type QueuedBranch,
} from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { draw, graphWithSource, SOURCES } from '../../support/drawn-graphs.js';
import { refused } from '../../support/refusals.js';
import { walked } from '../../support/traversals.js';

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);
  const drawn = async (drawing: string) => ({
    ...(await draw(searched.graph, drawing)),
    walk: searched.graph.traversal(),
  });

  test('a description stays as it was, and each run sees the graph as it is', async () => {
    const { nodes, walk } = await drawn('a->b, c->a');
    walk.outgoing().breadthFirst().evaluator(Evaluators.toDepth(0));
    const traverser = walk.traverse(nodes.a!);
    expect(await walked(traverser)).toBe('a, a b, a c');
    await searched.graph.nodes.delete(nodes.b!);
    expect(await walked(traverser)).toBe('a, a c');
  });

  test('several starts are all recorded first, in post-order too', async () => {
    const { nodes, walk } = await drawn('a->b->c, a->d');
    const starts = [nodes.a!, nodes.b!];
    expect(await walked(walk.traverse(starts))).toBe('a, a d, b, b c');
    expect(await walked(walk.postorderBreadthFirst().traverse(...starts))).toBe('a d, b c, a, b');
    expect(await walked(walk.traverse())).toBe('');
  });

  test('sort is stable, and comes before a limit', async () => {
    const { nodes, walk } = await drawn('a->b->c, a->d->e');
    const sorted = walk.sort((one, other) => other.length - one.length).traverse(nodes.a!);
    expect(await walked(sorted.limit(3))).toBe('a b c, a d e, a b');
  });

  test('relationships() leaves out the empty path of every start', async () => {
    const { nodes, relationships, walk } = await drawn('a->b, c->d');
    const lasts = walk.traverse(nodes.a!, nodes.c!).relationships();
    expect(await lasts.toArray()).toEqual(relationships);
  });

  test('reverse swaps the directions, the expander and the initial state', async () => {
    const { nodes, walk } = await drawn('a->b->c');
    expect(await walked(walk.outgoing().reverse().traverse(nodes.b!))).toBe('b, b a');
    const states: string[] = [];
    const backwards: Expander<string> = (_path, _offered, state) => (states.push(state.get()), []);
    const both = walk
      .initialState('there', 'back')
      .expand({ expand: (_, offered) => offered, reverse: () => backwards });
    expect(await walked(both.reverse().traverse(nodes.b!))).toBe('b');
    expect(states).toEqual(['back']);
  });

  test('a queue of your own gives best-first order, by branch state', async () => {
    const { nodes, walk } = await drawn('a-5->b, a-1->c-1->d-9->e');
    const cheapestFirst = walk
      .initialState(0)
      .evaluator((path, spent) => {
        spent.set(spent.get() + Number(path.lastRelationship?.properties.cost ?? 0));
        return Evaluation.INCLUDE_AND_CONTINUE;
      })
      .order(() => {
        const queue: QueuedBranch<number>[] = [];
        return {
          push: (branch) => queue.push(branch),
          pop: () => queue.sort((one, other) => other.state - one.state).pop(),
        };
      });
    expect(await walked(cheapestFirst.traverse(nodes.a!))).toBe('a, a c, a c d, a b, a c d e');
  });

  test('a child inherits the state that was set when it was chosen', async () => {
    const { nodes, walk } = await drawn('a-4->b-4->c, a-9->d-2->e');
    const purse = walk.outgoing().initialState(() => 10);
    const eachItsOwn = purse.expand(function* (_path, offered, state) {
      for (const each of offered) {
        state.set(state.get() - Number(each.properties.cost));
        if (Number(each.properties.cost) <= state.get()) yield each;
      }
    });
    expect(await walked(eachItsOwn.traverse(nodes.a!))).toBe('a, a b, a b c, a d');
    const allTheLast = purse.expand((_path, offered, state) => {
      const affordable = offered.filter((each) => Number(each.properties.cost) <= state.get());
      for (const each of affordable) state.set(state.get() - Number(each.properties.cost));
      return affordable;
    });
    expect(await walked(allTheLast.traverse(nodes.a!))).toBe('a, a b, a d');
  });

  test('an expander can leave out blocked relationships', async () => {
    const { nodes, relationships, walk } = await drawn('a-FRIENDS->b-COLLEAGUES->c, a-FRIENDS->d');
    await searched.graph.relationships.update(relationships[2]!, { blocked: true });
    const reachable = walk
      .breadthFirst()
      .outgoing('FRIENDS', 'COLLEAGUES')
      .expand(async (_path, offered) => offered.filter((each) => !each.properties.blocked))
      .evaluator(Evaluators.toDepth(3))
      .evaluator(Evaluators.excludeStartPosition());
    expect(await walked(reachable.traverse(nodes.a!))).toBe('a b, a b c');
  });

  test('the stock expanders order by type, and keep to one direction', async () => {
    const { nodes, walk } = await drawn('a-X->b, a-Y->c, d-Y->a, d-Y->e, f-Y->d, g-Y->c');
    const byType = walk.expand(Expanders.orderByType(['Y', 'out'], 'X'));
    expect(await walked(byType.traverse(nodes.a!))).toBe('a, a c, a b');
    expect(await walked(byType.reverse().traverse(nodes.a!))).toBe('a, a d, a d f, a b');
    const straight = walk.expand(Expanders.constantDirection('Y'));
    expect(await walked(straight.traverse(nodes.a!))).toBe('a, a c, a d, a d f');
  });

  test('a loop is offered once either way, and twice if named for each direction', async () => {
    const { nodes, walk } = await drawn('a->a');
    const trails = walk.uniqueness('RELATIONSHIP_PATH');
    expect(await walked(trails.both('TO').traverse(nodes.a!))).toBe('a, a a');
    expect(await walked(trails.outgoing().incoming().traverse(nodes.a!))).toBe('a, a a, a a');
  });

  test('a faulty description or start is refused by name', async () => {
    const { nodes, relationships, walk } = await drawn('a->b, c->d');
    const wrong = (call: Parameters<typeof refused>[0], text: string) =>
      refused(call, 'INVALID_ARGUMENT', text);
    await wrong(() => walk.uniqueness('NODE_PATH', 5), 'only with a RECENT rule');
    await wrong(() => walk.uniqueness('NODE_RECENT', 0), 'size of uniqueness()');
    await wrong(() => walk.uniqueness('GLOBAL' as never), 'NODE_GLOBAL');
    await wrong(() => walk.expand(() => []).outgoing(), 'cannot follow expand()');
    const astray = walk.expand(() => [relationships[1]!]);
    await wrong(astray.traverse(nodes.a!).count(), 'was not offered');
    await expect(walk.traverse(nodes.a!, 987_654).toArray()).rejects.toThrow(NotFoundError);
  });
});
