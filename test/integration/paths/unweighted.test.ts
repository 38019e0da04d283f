import { GraphNode, GraphRelationship, NotFoundError, type PathFinder } from 'kithgraph';
import { beforeEach, describe, expect, test } from 'vitest';
import { draw, graphWithSource, names, SOURCES } from '../../support/drawn-graphs.js';

const found = async (finder: PathFinder) => (await finder.toArray()).map(names).sort();

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);
  beforeEach(() => searched.clear());

  async function drawn(drawing: string) {
    const { nodes, relationships } = await draw(searched.graph, drawing);
    const node = nodes as Record<'a' | 'b' | 'c' | 'd' | 'x' | 'y', GraphNode>;
    return { ...node, relationships, paths: searched.graph.paths };
  }

  test('a path holds its nodes and relationships in order, and no weight', async () => {
    const { a, b, c, relationships, paths } = await drawn('a->b, c->b');
    const path = await paths.shortest(a, c.id).first();
    expect(path).toEqual({ start: a, end: c, nodes: [a, b, c], relationships, length: 2 });
    expect(path!.start).toBeInstanceOf(GraphNode);
    expect(path!.relationships[0]).toBeInstanceOf(GraphRelationship);
  });

  test('shortest gives each tie, parallel relationships apart, and never a loop', async () => {
    const { a, d, paths } = await drawn('a->a->b->d, a->b, a->c->d->d, a->x->y->d');
    const finder = paths.shortest(a, d).outgoing();
    expect(await found(finder)).toEqual(['a b d', 'a b d', 'a c d']);
    expect(await finder.limit(2).toArray()).toEqual((await finder.toArray()).slice(0, 2));
    expect(await finder.limit(2).limit(5).count()).toBe(2);
    expect(await finder.limit(0).first()).toBeNull();
    expect(await finder.maxDepth(1).toArray()).toEqual([]);
    expect(await finder.maxDepth(2).count()).toBe(3);
  });

  test('types and directions add up, and leave the earlier finder as it was', async () => {
    const { a, c, paths } = await drawn('a-LIKES->b-KNOWS->c, c-OWES->a');
    const likes = paths.shortest(a, c).outgoing('LIKES');
    expect(await found(likes.outgoing('KNOWS'))).toEqual(['a b c']);
    expect(await found(likes.incoming('OWES'))).toEqual(['a c']);
    expect(await likes.first()).toBeNull();
    expect(await likes.both('UNKNOWN').count()).toBe(0);
  });

  test('all may pass through the end and come back, and simple may not', async () => {
    const { a, b, paths } = await drawn('a->b->c->b');
    expect(await found(paths.all(a, b).outgoing())).toEqual(['a b', 'a b c b']);
    expect(await found(paths.all(a, b).outgoing().maxDepth(1))).toEqual(['a b']);
    expect(await found(paths.simple(a, b).outgoing())).toEqual(['a b']);
  });

  test('withLength finds the one path of each length', async () => {
    const { x, y, paths } = await drawn('x->y, x->b->c->y, b->y');
    const lengths = [0, 1, 2, 3, 4].map((length) => found(paths.withLength(x, y, length)));
    expect(await Promise.all(lengths)).toEqual([[], ['x y'], ['x b y'], ['x b c y'], []]);
  });

  test('from a node to itself, only all gives more than the empty path', async () => {
    const { a, paths } = await drawn('a->b->c->a');
    expect(await found(paths.shortest(a, a).maxDepth(0))).toEqual(['a']);
    expect(await found(paths.simple(a, a))).toEqual(['a']);
    expect(await found(paths.withLength(a, a, 0))).toEqual(['a']);
    expect(await found(paths.withLength(a, a, 3))).toEqual([]);
    expect(await found(paths.all(a, a))).toEqual(['a', 'a b c a', 'a c b a']);
  });

  test('each reading sees the graph as it is then', async () => {
    const { a, c, paths } = await drawn('a->b->c');
    const finder = paths.shortest(a, c);
    expect(await found(finder)).toEqual(['a b c']);
    await searched.graph.relationships.create(a, 'TO', c);
    expect(await found(finder)).toEqual(['a c']);
  });

  test('a loop over the paths may write, and its writes survive a break', async () => {
    const { a, d, paths } = await drawn('a->b->d, a->c->d, a->x->d');
    const seen = [];
    for await (const path of paths.shortest(a, d)) {
      await searched.graph.nodes.create(['Seen']);
      if (seen.push(path) === 2) break;
    }
    expect(seen).toEqual(await paths.shortest(a, d).limit(2).toArray());
    expect(await searched.graph.nodes.count('Seen')).toBe(2);
  });

  test('searches that run at once do not share their state', async () => {
    const { a, b, c, d, paths } = await drawn('a->b->d, a->c->d');
    const [one, other] = [paths.shortest(a, d).stream(), paths.shortest(b, c).stream()];
    const turns = [];
    for (const stream of [one, other, one, other, one, other]) turns.push(await stream.next());
    const given = turns.flatMap(({ value }) => (value ? [names(value)] : []));
    expect(given.sort()).toEqual(['a b d', 'a c d', 'b a c', 'b d c']);
  });

  test('a missing node is NotFoundError, however the finder is read', async () => {
    const { a, paths } = await drawn('a->b');
    const gone = a.id + 1000;
    await expect(paths.shortest(a, gone).first()).rejects.toThrow(NotFoundError);
    await expect(paths.all(gone, a).count()).rejects.toThrow(NotFoundError);
    await expect(paths.dijkstra(gone, gone, () => 1).toArray()).rejects.toThrow(NotFoundError);
    await expect(paths.simple(a, gone).stream().next()).rejects.toThrow(NotFoundError);
  });

  test('a signal stops a search, also between two paths', async () => {
    const { a, d, paths } = await drawn('a->b->d, a->c->d, a->x->d');
    const stopped = paths.shortest(a, d).first({ signal: AbortSignal.abort() });
    await expect(stopped).rejects.toMatchObject({ code: 'CANCELLED' });
    const controller = new AbortController();
    const stream = paths.shortest(a, d).stream({ signal: controller.signal });
    await stream.next();
    await stream.next();
    controller.abort();
    await expect(stream.next()).rejects.toMatchObject({ code: 'CANCELLED' });
  });
});
