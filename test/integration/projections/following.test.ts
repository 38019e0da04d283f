import { HasMany, Node, NodeEntity, type Many } from 'kithgraph';
import { expect, test } from 'vitest';
import { keepOnCoordinator, onCitus } from '../../support/citus.js';
import { draw, storeLarge } from '../../support/drawn-graphs.js';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { projected, psqlOf } from '../../support/projected.js';
import { refused } from '../../support/refusals.js';

const DIAMOND = 'a-1->b-1->d, a-2->c-2->d';

test('a search of a fresh projection takes one statement', async () => {
  const { graph, cheapest, projection } = await projected(DIAMOND);
  expect(await statementsOf(graph, () => cheapest('a', 'd'))).toHaveLength(1);
  expect(projection.stats).toMatchObject({ active: true, nodes: 4, relationships: 4, searches: 1 });
});

test('each kind of write in plain SQL shows in the next search, with no new load', async () => {
  const { nodes, relationships, cheapest, psql, projection } = await projected(DIAMOND);
  expect(await cheapest('a', 'd')).toBe('a b d for 2');
  await psql(
    `update @relationship set properties = '{"cost": 9}' where id = ${relationships[0]!.id}`,
  );
  expect(await cheapest('a', 'd')).toBe('a c d for 4');
  await psql(`delete from @node where id = ${nodes.c!.id}`);
  expect(await cheapest('a', 'd')).toBe('a b d for 10');
  await psql(`insert into @relationship (type, start_id, end_id, start_labels, end_labels, properties)
    values ('NEW', ${nodes.a!.id}, ${nodes.d!.id}, ':', ':', '{"cost": 3}')`);
  expect(await cheapest('a', 'd')).toBe('a d for 3');
  await psql(`update @relationship set start_id = end_id, end_id = start_id`);
  expect(await cheapest('a', 'd')).toBeNull();
  expect(await cheapest('d', 'a')).toBe('d a for 3');
  expect(projection.stats).toMatchObject({ loads: 1, catchUps: 4, nodes: 3, relationships: 3 });
});

test('a changed label shows in a typed path', async () => {
  @Node()
  class Town extends NodeEntity {
    @HasMany(() => Town, { type: 'ROAD' }) roads!: Many<Town>;
  }
  const graph = await openGraph([Town]);
  await keepOnCoordinator(graph);
  const [a, b, c] = await graph.repository(Town).createMany([{}, {}, {}]);
  await a!.roads.add(b!);
  await b!.roads.add(c!);
  const projection = await graph.project({ types: ['ROAD'] });
  const relabel = (labels: string) =>
    psqlOf(graph)(`update @node set labels = '${labels}' where id = ${b!.id}`);
  await relabel(':Ruin:');
  expect(await a!.roads.shortestPathTo(c!)).toBeNull();
  await relabel(':Ruin:Town:');
  expect(await a!.roads.shortestPathTo(c!)).toMatchObject({ length: 2 });
  expect(projection.stats).toMatchObject({ searches: 2, loads: 1 });
});

test('a change that leaves the result as it was costs no second statement', async () => {
  const { graph, nodes, cheapest, projection } = await projected(DIAMOND);
  await graph.nodes.update(nodes.b!, { name: 'B' });
  await graph.relationships.create(nodes.d!, 'TO', nodes.a!, { cost: 1 });
  graph.log.length = 0;
  expect(await cheapest('a', 'd')).toBe('a B d for 2');
  expect(graph.log).toHaveLength(1);
  expect(projection.stats.relationships).toBe(5);
});

test('an error of a stale state is not thrown, and one of a fresh state is', async () => {
  const { graph, nodes, relationships, cheapest } = await projected('a->b');
  await refused(cheapest('a', 'b'), 'INVALID_COST', 'is missing');
  await graph.relationships.update(relationships[0]!, { cost: 1 });
  expect(await cheapest('a', 'b')).toBe('a b for 1');
  const late = await graph.nodes.create([], {});
  expect(await graph.paths.shortest(nodes.a!, late).first()).toBeNull();
  await graph.nodes.delete(late.id);
  await refused(graph.paths.shortest(nodes.a!, late.id).first(), 'NOT_FOUND', `${late.id}`);
});

test('a truncation empties it', async () => {
  const { cheapest, psql, projection } = await projected(DIAMOND);
  await psql('truncate @relationship cascade');
  expect(await cheapest('a', 'd')).toBeNull();
  await psql('truncate @node cascade');
  await refused(cheapest('a', 'd'), 'NOT_FOUND');
  expect(projection.stats).toMatchObject({ active: true, nodes: 0, loads: 3 });
});

test('a transaction sees its own writes, and what it rolls back is never projected', async () => {
  const { graph, nodes, cheapest, projection } = await projected(DIAMOND);
  const shortCut = async (cost: number) => {
    await graph.relationships.create(nodes.a!, 'TO', nodes.d!, { cost });
    expect(await cheapest('a', 'd')).toBe(`a d for ${cost}`);
  };
  const undone = () =>
    expect(
      graph.transaction(async () => {
        await shortCut(0);
        throw new Error('undo');
      }),
    ).rejects.toThrow('undo');
  await undone();
  expect(await cheapest('a', 'd')).toBe('a b d for 2');
  await graph.transaction(async () => {
    await undone();
    await shortCut(1);
  });
  expect(await cheapest('a', 'd')).toBe('a d for 1');
  expect(projection.stats).toMatchObject({ searches: 2, relationships: 5 });
});

test('a statement of very many rows makes it load anew, once for all who wait', async () => {
  const { graph, projection } = await projected('a');
  const ids = await storeLarge(graph, 10_001, [[0, 10_000]]);
  const search = () => graph.paths.shortest(ids[0]!, ids[10_000]!).first();
  const paths = await Promise.all([search(), search(), search()]);
  expect(paths.map((path) => path?.length)).toEqual([1, 1, 1]);
  expect(projection.stats).toMatchObject({ loads: 2, nodes: 10_002, searches: 3 });
});

test('a hub gains and loses thousands of relationships by catching up', async () => {
  const { graph, nodes, psql, projection } = await projected('hub, rim');
  const [hub, rim] = [nodes.hub!.id, nodes.rim!.id];
  const count = () => graph.paths.shortest(hub, rim).both().count();
  for (let round = 1; round <= 4; round++) {
    await psql(`insert into @relationship (type, start_id, end_id, start_labels, end_labels)
      select 'TO', a, ${hub + rim} - a, ':', ':'
      from unnest(array[${hub}, ${rim}]) a, generate_series(1, 300)`);
    expect(await count()).toBe(600 * round);
  }
  await psql('delete from @relationship where id % 3 > 0');
  expect(await count()).toBe(800);
  expect(projection.stats).toMatchObject({ loads: 1, catchUps: 5, relationships: 800 });
});

test('only a projection that covers a search serves it, the smallest first', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const { nodes } = await draw(graph, 'a-ROAD:1->b, a-RAIL:1->b');
  const roads = await graph.project({ types: ['ROAD'] });
  const all = await graph.project({ weights: ['cost'] });
  const served = async (search: { first(): Promise<unknown> }) => {
    const before = [roads.stats.searches, all.stats.searches];
    expect(await search.first()).toMatchObject({ length: 1 });
    return [roads.stats.searches - before[0]!, all.stats.searches - before[1]!];
  };
  const [shortest, cheapest] = [
    graph.paths.shortest(nodes.a!, nodes.b!),
    graph.paths.dijkstra(nodes.a!, nodes.b!, 'cost'),
  ];
  expect(await served(shortest.outgoing('ROAD'))).toEqual([1, 0]);
  expect(await served(shortest.outgoing('RAIL'))).toEqual([0, 1]);
  expect(await served(shortest)).toEqual([0, 1]);
  expect(await served(cheapest.outgoing('ROAD'))).toEqual([0, 1]);
  await all.drop();
  expect(await served(cheapest.outgoing('ROAD'))).toEqual([0, 0]);
  expect(all.stats).toMatchObject({ active: false, bytes: 0 });
});

// Citus does not quote such a schema's name when it passes a REVOKE on.
test.skipIf(onCitus)('types and properties with quotes and other scripts stay text', async () => {
  const graph = await openGraph([], { schema: `it's "$$ \\ ${Date.now()}` });
  await keepOnCoordinator(graph);
  const [type, key] = [`a'b"\\ 路`, `$1 ' \\ %`];
  const [a, b] = [
    await graph.nodes.create([type], {}),
    await graph.nodes.create(['__proto__'], {}),
  ];
  await graph.relationships.create(a, '__proto__', b, { [key]: 5 });
  await graph.relationships.create(a, type, b, { [key]: 4 });
  const projection = await graph.project({ types: [type, '__proto__'], weights: [key] });
  await graph.relationships.create(a, type, b, { [key]: 3 });
  const cheapest = (name: string) => graph.paths.dijkstra(a, b, key).outgoing(name).first();
  expect([(await cheapest(type))?.weight, (await cheapest('__proto__'))?.weight]).toEqual([3, 5]);
  expect(projection.stats.searches).toBe(2);
});
