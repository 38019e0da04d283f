import { describe, expect, test } from 'vitest';
import { draw, graphWithSource, names, SOURCES } from '../../support/drawn-graphs.js';

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source, {}, { poolSize: 2 });

  test('a lazy search goes on in the state that it began in', async () => {
    const { graph } = searched;
    const { nodes } = await draw(graph, 'a->b->c->d->e->f');
    const walk = graph.traversal().outgoing().traverse(nodes.a!);
    const seen = [];
    for await (const path of walk) {
      if (seen.push(names(path)) > 1) continue;
      await graph.nodes.delete(nodes.e!);
      await graph.nodes.update(nodes.f!, { name: 'F' });
      await graph.relationships.create(nodes.d!, 'TO', nodes.f!);
      // This moves a projection on, past the version that the loop is reading.
      const now = await graph.paths.shortest(nodes.a!, nodes.f!).first();
      expect(names(now!)).toBe('a b c d F');
    }
    expect(seen.at(-1)).toBe('a b c d e f');
    expect((await walk.toArray()).map(names).at(-1)).toBe('a b c d F');
  });

  test('searches that hold every connection let the calls inside them through', async () => {
    const { graph } = searched;
    const { nodes } = await draw(graph, 'a->b');
    const walk = graph.traversal().traverse(nodes.a!);
    for await (const outer of walk) {
      for await (const inner of walk) {
        await graph.nodes.update(outer.end, { met: inner.end.id });
        break;
      }
      break;
    }
    expect((await graph.nodes.get(nodes.a!.id)).properties.met).toBe(nodes.a!.id);
  });
});
