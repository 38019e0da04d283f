import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  NodeMixin,
  Property,
  Relationship,
  RelationshipEntity,
  RelationshipMixin,
} from 'kithgraph';
import type { Many, One } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

abstract class Named extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
}

@Node()
class Animal extends Named {
  @Property('string', { nullable: true }) size!: string | null;
  @HasOne(() => Keeper, { origin: 'animals' }) keeper!: One<Keeper>;
}

@Node()
class Dog extends Animal {
  @Property('integer', { nullable: true }) tricks!: number | null;
  @HasMany(() => Cat, { type: 'CHASES' }) chases!: Many<Cat>;
}

@Node({ label: 'pup:py' })
class Puppy extends Dog {
  @Property('string', { nullable: true, enum: ['small'] }) declare size: string | null;
}

@Node()
class Cat extends Animal {}

@Node()
class Keeper extends Named {
  @HasMany(() => Animal, { type: 'KEEPS' }) animals!: Many<Animal>;
  @HasMany(() => [Cat, Keeper], { type: 'LIKES' }) likes!: Many<Cat | Keeper>;
}

const emptyGraph = sharedGraph([Puppy]);

async function zoo() {
  const graph = await emptyGraph();
  return {
    graph,
    animals: graph.repository(Animal),
    rex: await graph.repository(Dog).create({ name: 'Rex', tricks: 2 }),
    bit: await graph.repository(Puppy).create({ name: 'Bit' }),
    tom: await graph.repository(Cat).create({ name: 'Tom' }),
    kim: await graph.repository(Keeper).create({ name: 'Kim' }),
  };
}

const classes = (entities: (object | null)[]) => entities.map((it) => it?.constructor);

test('a node has the label of each decorated ancestor', async () => {
  const { graph, bit } = await zoo();
  expect((await graph.nodes.get(bit.id)).labels).toEqual(['Animal', 'Dog', 'pup:py']);
});

test('every way to read a parent gives the subclass, with its own properties', async () => {
  const { graph, animals, rex, bit, tom, kim } = await zoo();
  await kim.animals.set([rex, bit, tom]);
  expect(classes(await animals.orderBy('id').toArray())).toEqual([Dog, Puppy, Cat]);
  expect(classes(await kim.animals.orderBy('id').toArray())).toEqual([Dog, Puppy, Cat]);
  const dogs = [
    await animals.get(rex.id),
    await animals.findBy({ name: 'Rex' }),
    await animals.update(rex.id, { size: 'large' }),
    animals.from(await graph.nodes.get(rex.id)),
    (await animals.findOrCreate({ name: 'Rex' })).entity,
    ...(await animals.upsertMany([{ name: 'Rex' }], { on: ['name'] })),
  ];
  for (const dog of dogs) expect([dog?.constructor, dog]).toMatchObject([Dog, { tricks: 2 }]);
});

test('a repository does not reach a sibling class', async () => {
  const { graph, tom } = await zoo();
  const dogs = graph.repository(Dog);
  expect(await dogs.find(tom.id)).toBeNull();
  await refused(dogs.update(tom.id, { name: 'x' }), 'NOT_FOUND', 'no Dog');
  await refused(dogs.delete(tom.id), 'NOT_FOUND');
  await refused(dogs.save(tom as never), 'INVALID_ARGUMENT', 'needs an instance of Dog');
  expect(await dogs.count()).toBe(2);
});

test("a parent's repository saves a subclass whole", async () => {
  const { graph, animals } = await zoo();
  const dog = await animals.save(Object.assign(new Dog(), { name: 'Fido', tricks: 1 }));
  dog.tricks = 5;
  await animals.save(dog);
  expect((await graph.repository(Dog).get(dog.id)).tricks).toBe(5);
});

test("a change through the parent obeys the subclass's own declaration", async () => {
  const { animals, bit } = await zoo();
  await refused(animals.update(bit.id, { size: 'large' }), 'INVALID_VALUE', 'Puppy.size');
  const upsert = animals.upsertMany([{ name: 'Bit', size: 'large' }], { on: ['name'] });
  await refused(upsert, 'INVALID_VALUE', 'Puppy.size');
});

test('a unique key spans the subclasses of a model, and not of an undecorated class', async () => {
  const { graph } = await zoo();
  const cats = graph.repository(Cat);
  await refused(cats.create({ name: 'Rex' }), 'UNIQUE_VIOLATION', 'Animal.name');
  await refused(cats.findOrCreate({ name: 'Rex' }), 'UNIQUE_VIOLATION');
  await refused(cats.upsertMany([{ name: 'Rex' }], { on: ['name'] }), 'UNIQUE_VIOLATION');
  expect((await cats.create({ name: 'Kim' })).name).toBe('Kim');
});

test('a subclass has its own associations and those it inherits', async () => {
  const { bit, tom, kim } = await zoo();
  await bit.chases.add(tom);
  await bit.keeper.set(kim);
  expect([await bit.chases.count(), await kim.animals.count()]).toEqual([1, 1]);
  expect(Object.keys(bit).sort()).toEqual(['id', 'name', 'size', 'tricks']);
});

test('an association may lead to any of several classes, and to no other', async () => {
  const { rex, tom, kim } = await zoo();
  await kim.likes.set([tom, kim]);
  await refused(kim.likes.add(rex.id), 'INVALID_ARGUMENT', 'must be Cat or Keeper');
  await refused(kim.likes.create({ name: 'x' }), 'INVALID_ARGUMENT', 'then add() it');
  expect(classes(await kim.likes.orderBy('name').toArray())).toEqual([Keeper, Cat]);
});

test('a node that gains a label is read as that class', async () => {
  const { graph, animals, rex } = await zoo();
  await graph.nodes.addLabels(rex, ['pup:py', 'Unknown']);
  expect(await animals.get(rex.id)).toBeInstanceOf(Puppy);
});

test("a relationship's subclass is a type of its own, with the same ends and rules", async () => {
  @Relationship({ from: () => Keeper, to: () => Animal, unique: true })
  class Visit extends RelationshipEntity<Keeper, Animal> {
    @Property('integer') hour!: number;
  }
  @Relationship()
  class Feeding extends Visit {}
  const graph = await openGraph([Visit, Feeding]);
  const feedings = graph.repository(Feeding);
  const kim = await graph.repository(Keeper).create({ name: 'Kim' });
  const tom = await graph.repository(Cat).create({ name: 'Tom' });
  await feedings.create(kim, tom, { hour: 1 });
  await feedings.create(kim, tom, { hour: 2 });
  await refused(feedings.create(kim, kim.id, { hour: 1 }), 'INVALID_ARGUMENT', 'must be Animal');
  expect([await feedings.pluck('hour'), await graph.repository(Visit).count()]).toEqual([[2], 0]);
});

test('a mixin keeps the members, private state and statics of its base', async () => {
  class Aggregate {
    static kind = 'aggregate';
    #events = 0;
    @Property('string', { nullable: true }) tenant!: string | null;
    raise() {
      return ++this.#events;
    }
  }
  @Node()
  class Order extends NodeMixin(Aggregate) {
    @HasMany(() => Order, { via: () => Follows }) next!: Many<Order, Follows>;
  }
  @Relationship()
  class Follows extends RelationshipMixin(Aggregate) {}

  const orders = (await openGraph([Order])).repository(Order);
  const order = await orders.get((await orders.create({ tenant: 'a' })).id);
  await order.next.add(order, { tenant: 'b' });
  const [link] = await order.next.rels();
  expect([order, link].every((it) => it instanceof Aggregate)).toBe(true);
  expect([order.raise(), link?.raise(), Order.kind]).toEqual([1, 1, 'aggregate']);
  expect(link?.toJSON()).toEqual({ id: link?.id, startId: order.id, endId: order.id, tenant: 'b' });
});
