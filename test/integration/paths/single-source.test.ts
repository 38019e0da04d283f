import { NotFoundError, type GraphNode } from 'kithgraph';
import { beforeEach, describe, expect, test } from 'vitest';
import { draw, graphWithSource, names, SOURCES } from '../../support/drawn-graphs.js';
import { statementsOf } from '../../support/graphs.js';

describe.each(SOURCES)('from the %s', (source) => {
  // With one connection, a search that held on to it would hold up everything else.
  const searched = graphWithSource(source, undefined, { poolSize: 1 });
  beforeEach(() => searched.clear());

  async function drawn(drawing: string) {
    const { graph } = searched;
    const { nodes, relationships } = await draw(graph, drawing);
    const node = nodes as Record<'a' | 'b' | 'c' | 'd' | 'x', GraphNode>;
    return { ...node, relationships, graph, from: graph.paths.from(node.a) };
  }

  test('the start costs 0, and what cannot be reached gives null', async () => {
    const { a, x, from } = await drawn('a->b, x');
    expect(await from.costTo(a)).toBe(0);
    expect(await from.pathTo(a)).toMatchObject({ nodes: [a], relationships: [] });
    const answers = [from.costTo(x), from.pathTo(x), from.pathsTo(x), from.predecessorNodes(x)];
    expect(await Promise.all(answers)).toEqual([null, null, null, null]);
  });

  test('follows the named types and directions', async () => {
    const { b, c, d, from } = await drawn('a-KNOWS->b, c-KNOWS->a, a->d');
    const reached = async (it: typeof from) => [...(await it.distances()).keys()].slice(1);
    expect(await reached(from.outgoing('KNOWS'))).toEqual([b.id]);
    expect(await reached(from.incoming())).toEqual([c.id]);
    expect(await reached(from.both('KNOWS'))).toEqual([b.id, c.id]);
    expect(await reached(from)).toEqual([b.id, d.id, c.id]);
  });

  test('only a relationship from the level before is a predecessor', async () => {
    const { a, b, c, d, relationships: rels, from } = await drawn('a->b->c, a->c->d, b->d, b->d');
    expect((await from.pathsTo(c))!.map(names)).toEqual(['a c']);
    expect((await from.pathsTo(d))!.map(names)).toEqual(['a b d', 'a b d', 'a c d']);
    expect((await from.pathTo(d))!.relationships).toEqual([rels[0], rels[4]]);
    expect(await from.predecessors()).toEqual(
      new Map([
        [b.id, [rels[0]]],
        [c.id, [rels[2]]],
        [d.id, [rels[4], rels[5], rels[3]]],
      ]),
    );
    expect(await from.predecessorNodes(d)).toEqual([b, b, c]);
    expect(await from.predecessorNodes(a)).toBeNull();
  });

  test('searches only as far as it is asked, and keeps its progress', async () => {
    const { b, c, d, graph, from } = await drawn('a->b->c->d');
    expect(await from.costTo(c)).toBe(2);
    expect(await from.predecessorNodes(d)).toBeNull();
    expect(await statementsOf(graph, () => from.costTo(b))).toEqual([]);
    expect(await from.costTo(d)).toBe(3);
  });

  test('advance expands one node at a time', async () => {
    const { b, c, d, from } = await drawn('a->b->d, a->c->d');
    const after = async () => [await from.advance(), await from.predecessorNodes(d)];
    expect(await after()).toEqual([true, null]);
    expect(await after()).toEqual([true, [b]]);
    expect(await after()).toEqual([true, [b, c]]);
    expect([await from.advance(), await from.advance()]).toEqual([true, false]);
  });

  test('all beyond maxDepth is unreachable, and raising it resumes', async () => {
    const { a, b, c, d, graph, from } = await drawn('a->b->c->d');
    const near = from.maxDepth(1);
    expect([await near.costTo(b), await near.costTo(c)]).toEqual([1, null]);
    expect(await statementsOf(graph, () => near.maxDepth(3).costTo(b))).toEqual([]);
    expect(await near.maxDepth(3).costTo(d)).toBe(3);
    expect(await near.pathsTo(c)).toBeNull();
    expect([...(await near.distances()).keys()]).toEqual([a.id, b.id]);
    expect([...(await near.predecessors()).keys()]).toEqual([b.id]);
  });

  test('keeps what it found until reset, which keeps the depth', async () => {
    const { a, c, d, graph, from: unbounded } = await drawn('a->b->c->d->x');
    const from = unbounded.maxDepth(2);
    expect(await from.costTo(c)).toBe(2);
    await graph.relationships.create(a, 'TO', c);
    expect([await from.costTo(c), await from.costTo(d)]).toEqual([2, null]);
    from.reset();
    expect([await from.costTo(c), await from.costTo(d)]).toEqual([1, 2]);
    expect((await from.distances()).size).toBe(4);
  });

  test('starts anew when something that it needs again has been deleted', async () => {
    const { b, c, d, x, relationships, graph, from } = await drawn('a->b->d, a->c->x->d');
    expect(await from.costTo(d)).toBe(2);
    await graph.relationships.delete(relationships[1]!);
    expect(names((await from.pathTo(d))!)).toBe('a c x d');
    expect(await from.reset().costTo(c)).toBe(1);
    await graph.nodes.delete(b);
    expect(await from.costTo(x)).toBe(2);
  });

  test('a missing node is NotFoundError, and costs no progress', async () => {
    const { b, graph, from } = await drawn('a->b');
    const gone = b.id + 1000;
    await expect(graph.paths.from(gone).costTo(gone)).rejects.toThrow(NotFoundError);
    await expect(graph.paths.from(gone).maxDepth(0).distances()).rejects.toThrow(NotFoundError);
    await from.distances();
    await expect(from.pathTo(gone)).rejects.toThrow(NotFoundError);
    await expect(from.pathTo(null as never)).rejects.toThrow(/pathTo\(\) needs a node/);
    expect(await statementsOf(graph, () => from.costTo(b))).toEqual([]);
  });

  test('questions may be asked at once, and one that is stopped spoils none', async () => {
    const { b, c, d, from } = await drawn('a->b->c->d');
    const stopped = from.costTo(d, { signal: AbortSignal.abort() }).catch(({ code }) => code);
    const answers = [stopped, from.costTo(d), from.costTo(b), from.costTo(c)];
    expect(await Promise.all(answers)).toEqual(['CANCELLED', 3, 1, 2]);
  });
});
