import { Estimates, type ExpandFunction, type GraphNode, type Path } from 'kithgraph';
import { beforeEach, describe, expect, test } from 'vitest';
import { draw, graphWithSource, names, SOURCES } from '../../support/drawn-graphs.js';

const found = async (finder: { toArray(): Promise<Path[]> }) =>
  (await finder.toArray()).map(names).sort();

const alternating: ExpandFunction = (path, offered) =>
  offered.filter(({ type }) => type !== path.lastRelationship?.type);

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);
  beforeEach(() => searched.clear());

  async function drawn(drawing: string, properties?: Parameters<typeof draw>[2]) {
    const { nodes } = await draw(searched.graph, drawing, properties);
    return { ...(nodes as Record<'a' | 'd', GraphNode>), paths: searched.graph.paths };
  }

  test('every finder follows only what its expander chooses', async () => {
    const origin = { x: 0, y: 0 };
    const places = { a: origin, b: origin, c: origin, d: origin };
    const { a, d, paths } = await drawn('a-RED:1->b-RED:1->d, b-BLUE:1->c-RED:1->d', places);
    const finders = [
      paths.shortest(a, d),
      paths.all(a, d),
      paths.simple(a, d),
      paths.withLength(a, d, 3),
      paths.dijkstra(a, d, 'cost'),
      paths.dijkstra(a, d, () => 1).cheapest(3),
      paths.aStar(a, d, 'cost', Estimates.euclidean('x', 'y')),
      paths.aStar(a, d, 'cost', () => 0),
    ];
    for (const finder of finders) {
      expect(await found(finder.outgoing().expand(alternating))).toEqual(['a b c d']);
    }
  });

  test('an expander that picks one outgoing type equals naming it', async () => {
    const { a, d, paths } = await drawn('a-KNOWS->b-KNOWS->d, a->d, d-KNOWS->a');
    const picked = paths.shortest(a, d).expand(async ({ end }, offered) => {
      return offered.filter(({ type, startId }) => type === 'KNOWS' && startId === end.id);
    });
    expect(await picked.toArray()).toEqual(await paths.shortest(a, d).outgoing('KNOWS').toArray());
    expect(await found(picked)).toEqual(['a b d']);
  });

  test('ties that arrive by different relationships are each expanded', async () => {
    const { a, d, paths } = await drawn('a-RED->b, a-BLUE->b, b-RED->d');
    const [path, ...others] = await paths.shortest(a, d).expand(alternating).toArray();
    expect([path!.relationships.map(({ type }) => type), others]).toEqual([['BLUE', 'RED'], []]);
  });

  test('no tie is given that the expander refuses for its whole path', async () => {
    const { a, d, paths } = await drawn('a->b->m, a->c->m, m->n->x->d, n->y->d');
    const finder = paths.shortest(a, d).expand((path, offered) => {
      return names(path) === 'a c m n x' ? [] : offered;
    });
    expect(await found(finder)).toEqual(['a b m n x d', 'a b m n y d', 'a c m n y d']);
  });

  test('dijkstra hands a branch state down from the initial one', async () => {
    const { a, d, paths } = await drawn('a-1->b-2->c-5->d');
    const seen: Record<string, number> = {};
    const path = await paths
      .dijkstra(a, d, 'cost')
      .expand<number>((path, offered, state) => {
        const total = state.get() + Number(path.lastRelationship?.properties.cost ?? 0);
        state.set((seen[names(path)] = total));
        return offered;
      }, 10)
      .first();
    expect([path?.weight, seen]).toEqual([8, { a: 10, 'a b': 11, 'a b c': 13 }]);
  });

  test('ties with different states are each expanded', async () => {
    const { a, d, paths } = await drawn('a-TOLL->b, a->b, b->c->x-TOLL->d');
    const finder = paths
      .dijkstra(a, d, () => 1)
      .outgoing()
      .expand<number>(
        function* (_, offered, tolls) {
          for (const relationship of offered) {
            const left = tolls.get() - Number(relationship.type === 'TOLL');
            tolls.set(left);
            if (left >= 0) yield relationship;
          }
        },
        () => 1,
      );
    const [path, ...others] = await finder.toArray();
    expect([path!.relationships[0]!.type, others]).toEqual(['TO', []]);
  });

  test('the cost of a relationship that is not chosen is not looked at', async () => {
    const { a, d, paths } = await drawn('a->d, a-3->d');
    const priced = paths
      .dijkstra(a, d, 'cost')
      .expand((_, offered) => offered.filter(({ properties }) => 'cost' in properties));
    expect((await priced.first())?.weight).toBe(3);
  });
});
