import {
  GraphRelationship,
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { Many, One } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Person extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @HasMany(() => Person, { type: 'CALLS' }) calls!: Many<Person>;
  @HasMany(() => Person, { type: 'CALLS', direction: 'in' }) callers!: Many<Person>;
  @HasMany(() => Person, { type: 'CALLS', direction: 'both' }) contacts!: Many<Person>;
  @HasMany(() => Person, { type: 'KIN', direction: 'both', unique: true }) kin!: Many<Person>;
  @HasMany(() => Club, { via: () => Membership, unique: true }) clubs!: Many<Club, Membership>;
  @HasOne(() => Club, { type: 'LEADS' }) leads!: One<Club>;
  @HasOne(() => Club, { via: () => Favourite }) favourite!: One<Club, Favourite>;
}

@Node()
class Club extends NodeEntity {
  @Property('string') name!: string;
  @HasMany(() => Person, { origin: 'clubs' }) members!: Many<Person, Membership>;
  @HasOne(() => Person, { origin: 'leads' }) leader!: One<Person>;
  @HasMany(() => Person, { via: () => Favourite }) fans!: Many<Person, Favourite>;
}

@Relationship({ from: () => Person, to: () => Club })
class Membership extends RelationshipEntity<Person, Club> {
  @Property('integer') fee!: number;
}

@Relationship({ from: () => Person, to: () => Club })
class Favourite extends RelationshipEntity<Person, Club> {}

const emptyGraph = sharedGraph([Person]);

async function open() {
  const graph = await emptyGraph();
  const [people, clubs] = [graph.repository(Person), graph.repository(Club)];
  const person = (name: string) => people.create({ name });
  const club = (name: string) => clubs.create({ name });
  const [a, b, c] = [await person('a'), await person('b'), await person('c')];
  return { graph, people, a, b, c, x: await club('x'), y: await club('y') };
}

const names = async (chain: { toArray(): Promise<{ name: string }[]> }) =>
  (await chain.toArray())
    .map(({ name }) => name)
    .sort()
    .join('');

describe('a has-many', () => {
  test('add always creates, in the direction of the association', async () => {
    const { a, b, c } = await open();
    const call = await a.calls.add(b, { minutes: 3 });
    await a.calls.add(b.id);
    expect(call).toBeInstanceOf(GraphRelationship);
    expect(call).toMatchObject({ type: 'CALLS', startId: a.id, properties: { minutes: 3 } });
    expect(await a.callers.add(c)).toMatchObject({ startId: c.id, endId: a.id });
    expect(await Promise.all([a.calls, a.callers, a.contacts].map(names))).toEqual([
      'bb',
      'c',
      'bbc',
    ]);
  });

  test('create makes a node and its link, both or neither', async () => {
    const { graph, a } = await open();
    const club = await a.clubs.create({ name: 'z' }, { fee: 5 });
    expect(await club.members.rels()).toMatchObject([{ startId: a.id, fee: 5 }]);
    await refused(a.clubs.create({ name: 'w' }, {} as never), 'INVALID_VALUE', 'Membership.fee');
    await refused(a.calls.create({ name: 'b' }), 'UNIQUE_VIOLATION');
    expect([await graph.nodes.count('Club'), await graph.relationships.count()]).toEqual([3, 1]);
  });

  test('remove deletes every link to the nodes along it, and no node', async () => {
    const { people, a, b, c } = await open();
    for (const other of [b, b, c]) await a.calls.add(other);
    await b.calls.add(a);
    await a.kin.add(b);
    expect([await a.calls.remove(b), await a.calls.remove(b), await a.calls.remove([])]).toEqual([
      2, 0, 0,
    ]);
    expect(await a.contacts.remove([b, c.id])).toBe(2);
    expect([await names(a.kin), await people.count()]).toEqual(['b', 3]);
  });

  test('set keeps the links that remain, and gives its values to the new ones', async () => {
    const { a, b, c, x } = await open();
    const kept = await x.members.add(a, { fee: 1 });
    await x.members.add(b, { fee: 1 });
    await x.members.set([c, a, c.id], { fee: 2 });
    expect(await x.members.orderBy('name').rels()).toMatchObject([kept, { startId: c.id, fee: 2 }]);
    await x.members.set([]);
    expect(await names(x.members)).toBe('');
  });

  test('set in both directions keeps a link that runs either way', async () => {
    const { graph, a, b, c } = await open();
    const kept = await b.calls.add(a);
    await c.calls.add(a);
    await a.contacts.set([b, a]);
    expect(await graph.relationships.find(kept.id)).toEqual(kept);
    expect([await names(a.calls), await graph.relationships.count()]).toEqual(['a', 2]);
  });

  test('a link to a missing node or another class throws, and changes nothing', async () => {
    const { graph, a, b, c, x } = await open();
    await a.calls.add(b);
    await a.leads.set(x);
    await refused(a.calls.add(99), 'NOT_FOUND', 'Person 99 does not exist');
    await refused(a.calls.set([c, 99]), 'NOT_FOUND');
    await refused(a.calls.set([c, x.id]), 'INVALID_ARGUMENT', 'must be Person');
    await refused(a.calls.set(c as never), 'INVALID_ARGUMENT', 'must be an array');
    await refused(a.leads.set(99), 'NOT_FOUND');
    await refused(a.leads.add(b.id), 'INVALID_ARGUMENT', 'must be Club');
    await refused(a.leads.set(undefined as never), 'INVALID_ARGUMENT');
    expect([await names(a.calls), await names(a.leads)]).toEqual(['b', 'x']);
    expect(await graph.relationships.count()).toBe(2);
  });

  test('cannot be assigned, or given among the values', async () => {
    const { people, a, b } = await open();
    await refused(() => Object.assign(a, { calls: [b] }), 'INVALID_VALUE', 'calls.set()');
    await refused(
      people.create({ name: 'd', calls: [b] } as never),
      'INVALID_VALUE',
      'association',
    );
  });
});

describe('a unique association', () => {
  test('has one relationship for a link made from both of its sides', async () => {
    const { graph, a, x } = await open();
    const first = await a.clubs.add(x, { fee: 1 });
    expect(await x.members.add(a, { fee: 2 })).toEqual({ ...first, fee: 2 });
    await refused(graph.relationships.create(a, 'Membership', x), 'UNIQUE_VIOLATION');
    expect(await graph.relationships.count()).toBe(1);
  });

  test('in both directions has one either way round', async () => {
    const { graph, a, b } = await open();
    const { id } = await b.kin.add(a, { how: 'cousin', since: 1 });
    const again = await a.kin.add(b, { since: null, close: true });
    expect([again.id, again.properties]).toEqual([id, { how: 'cousin', close: true }]);
    await refused(graph.relationships.create(a, 'KIN', b), 'UNIQUE_VIOLATION');
  });
});

describe('a has-one', () => {
  test('is got, set, replaced and cleared', async () => {
    const { graph, a, x, y } = await open();
    expect(await a.leads.get()).toBeNull();
    await a.leads.set(x);
    const [link] = await a.leads.rels();
    await a.leads.set(x.id);
    expect([await a.leads.get(), await a.leads.rels()]).toEqual([x, [link]]);
    await a.leads.set(y);
    expect(await names(a.leads)).toBe('y');
    await a.leads.set(null);
    expect([await graph.relationships.count(), await graph.nodes.count()]).toEqual([0, 5]);
  });

  test('is replaced by a link from any side', async () => {
    const { graph, a, x, y } = await open();
    const ways: [() => Promise<unknown>, string][] = [
      [() => a.favourite.add(x), 'x'],
      [() => y.fans.add(a), 'y'],
      [() => x.fans.set([a]), 'x'],
      [() => graph.repository(Favourite).create(a, y), 'y'],
      [() => a.favourite.create({ name: 'z' }), 'z'],
    ];
    for (const [link, name] of ways) {
      await link();
      expect(await names(a.favourite)).toBe(name);
    }
  });

  test('on both sides drops both of the old links', async () => {
    const { graph, a, b, x, y } = await open();
    await a.leads.set(x);
    await b.leads.set(y);
    await y.leader.set(a);
    expect([await names(a.leads), await graph.relationships.count()]).toEqual(['y', 1]);
  });

  test('refuses two links in one batch, and a second from an untyped write', async () => {
    const { graph, a, x, y } = await open();
    await a.favourite.set(x);
    const twice = graph.repository(Favourite).createMany([
      [a, x],
      [a, y],
    ]);
    await refused(twice, 'UNIQUE_VIOLATION', 'each Person has one outgoing Favourite');
    await refused(graph.relationships.create(a, 'Favourite', y), 'UNIQUE_VIOLATION');
    expect(await names(a.favourite)).toBe('x');
  });
});

test('relinking an entity drops its preloads along that type, unless it fails', async () => {
  const { graph, people, b, x } = await open();
  const load = async () => (await people.with('clubs', 'kin').first())!;
  const changes = [
    (a: Person) => a.clubs.add(x, { fee: 1 }),
    (a: Person) => x.members.remove(a),
    (a: Person) => x.members.set([a], { fee: 1 }),
    (a: Person) => graph.repository(Membership).create(a, x, { fee: 2 }),
  ];
  for (const change of changes) {
    const a = await load();
    await change(a);
    await refused(() => a.clubs.loaded, 'NOT_LOADED', "with('clubs')");
    expect(a.kin.loaded).toEqual([]);
  }
  const a = await load();
  await refused(a.clubs.add(b.id, { fee: 1 }), 'INVALID_ARGUMENT');
  expect(a.clubs.loaded).toEqual([x]);
});
