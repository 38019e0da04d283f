import {
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'class-transformer';
import { HasMany, Node, NodeEntity, Property, type Many } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

class Point {
  x = 0;
  y = 0;
  get length() {
    return Math.hypot(this.x, this.y);
  }
}

class Visit {
  @Type(() => Date) at!: Date;
  @Type(() => Point) where!: Point;
  @Exclude() pin?: string;
  @Transform(({ value }) => `${value}!`, { toClassOnly: true }) note?: string;
  extra?: unknown;
}

class Pet {}
class Bird extends Pet {
  @Type(() => Date) hatched!: Date;
}

@Node()
class User extends NodeEntity {
  @Property('string', { unique: true })
  @Transform(({ value }) => (value as string).trim(), { toClassOnly: true })
  name!: string;
  @Property('string', { nullable: true }) @Exclude() password!: string | null;
  @Property('integer', { nullable: true }) @Type(() => Number) age!: number | null;
  @Property('bigint', { nullable: true }) @Expose({ name: 'total' }) points!: bigint | null;
  @Property({ class: () => Point, nullable: true }) home!: Point | null;
  @Property({ class: () => Visit, array: true, nullable: true }) visits!: Visit[] | null;
  @Property('json', { nullable: true })
  @Type(() => Pet, { discriminator: { property: 'is', subTypes: [{ name: 'bird', value: Bird }] } })
  pet!: Pet | null;
  @HasMany(() => User, { type: 'FOLLOWS' }) follows!: Many<User>;

  @Expose() get initial() {
    return this.name[0];
  }
}

const emptyGraph = sharedGraph([User]);

async function open() {
  const graph = await emptyGraph();
  return { graph, users: graph.repository(User) };
}

const json = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
const visit = { at: '2001-02-03T04:05:06.007Z', where: { x: 3, y: 4 }, pin: '1', note: 'hi' };

test('@Transform and @Type shape the values of every write', async () => {
  const { users } = await open();
  const ada = await users.create({ name: ' Ada ', age: '21' as never });
  expect(ada).toMatchObject({ name: 'Ada', age: 21 });
  expect((await users.findOrCreate({ name: 'Ada  ' })).created).toBe(false);
  expect(await users.upsertMany([{ name: '  Ada' }], { on: ['name'] })).toMatchObject([
    { age: 21 },
  ]);
  expect((await users.update(ada.id, { name: ' Bob ' })).name).toBe('Bob');
  await refused(users.create({ name: 5 as never }), 'INVALID_VALUE', 'refused by its @Transform');
});

test('@Exclude and @Expose shape JSON, in preloads too, and lose nothing stored', async () => {
  const { users } = await open();
  const ada = await users.create({ name: 'Ada', password: 'secret', points: 5n });
  await ada.follows.add(ada);
  const read = await users.with('follows').first();
  const shown = { id: ada.id, name: 'Ada', initial: 'A', total: '5' };
  const absent = { age: null, home: null, visits: null, pet: null };
  expect(read?.password).toBe('secret');
  expect(json(read)).toEqual({ ...shown, ...absent, follows: [{ ...shown, ...absent }] });
  expect(instanceToPlain(ada)).toEqual({ ...shown, ...absent, total: 5n });
});

test('@Transform shapes JSON, and is the only decorator that a class needs for it', async () => {
  @Node()
  class Card extends NodeEntity {
    @Property('string')
    @Transform(({ value }) => `…${(value as string).slice(-2)}`, { toPlainOnly: true })
    number!: string;
  }
  const card = await (await openGraph([Card])).repository(Card).create({ number: '1234' });
  expect([card.number, json(card)]).toEqual(['1234', { id: card.id, number: '…34' }]);
});

test('@Exclude on a class holds for a subclass that a query for it gives', async () => {
  @Node()
  @Exclude()
  class Secret extends NodeEntity {
    @Property('string') @Expose() shown!: string;
  }
  @Node()
  class Deeper extends Secret {
    @Property('string') hidden!: string;
  }
  const graph = await openGraph([Deeper]);
  await graph.repository(Deeper).create({ shown: 'a', hidden: 'b' });
  expect(json(await graph.repository(Secret).toArray())).toEqual([{ shown: 'a' }]);
});

test('a DTO can be given as values, and plainToInstance cannot bring an id', async () => {
  const { users } = await open();
  class NewUser {
    name = 'Ada';
    age?: number;
  }
  const ada = await users.create(new NewUser());
  await users.save(plainToInstance(User, { name: 'Bob' }));
  const forged = plainToInstance(User, { id: ada.id, name: 'Eve' });
  await refused(users.save(forged), 'INVALID_ARGUMENT', 'was not read from the graph');
  expect(await users.orderBy('id').pluck('name')).toEqual(['Ada', 'Bob']);
});

test('value objects come back as their classes, transformed once', async () => {
  const { graph, users } = await open();
  const made = await users.create({ name: 'Ada', home: { x: 6, y: 8 }, visits: [visit] } as never);
  const read = await users.get(made.id);
  for (const user of [made, read]) {
    const [first] = user.visits ?? [];
    expect([user.home?.length, first?.where.length]).toEqual([10, 5]);
    expect(first).toBeInstanceOf(Visit);
    expect(first).toMatchObject({ at: new Date(visit.at), pin: '1', note: 'hi!' });
    expect(await statementsOf(graph, () => users.save(user))).toEqual([]);
  }
  expect(JSON.stringify(read)).not.toContain('pin');
});

test('a change inside a value object is saved', async () => {
  const { users } = await open();
  const ada = await users.create({ name: 'Ada', visits: [visit as never] });
  ada.visits![0]!.at.setUTCFullYear(2020);
  await users.save(ada);
  expect((await users.get(ada.id)).visits?.[0]?.at.getUTCFullYear()).toBe(2020);
});

test('a discriminator tells the subclasses of a value object apart', async () => {
  const { users } = await open();
  const hatched = new Date(0);
  const given = [{ is: 'bird', hatched: hatched.toJSON() }, Object.assign(new Bird(), { hatched })];
  await users.createMany(given.map((pet, at) => ({ name: `${at}`, pet })));
  await users.save(Object.assign(new User(), { name: '2', pet: given[1] }));
  const pets = (await users.toArray()).map(({ pet }) => [pet?.constructor, pet]);
  expect(pets).toMatchObject(Array(3).fill([Bird, { hatched }]));
  expect(given[0]).toHaveProperty('is');
});

test('a value object is refused if a field would not read back as it is', async () => {
  const { users } = await open();
  const unreadable: [unknown, string][] = [
    [new Date(), 'holds a Date in extra, which would not be read back as one'],
    [new URL('https://example.com'), '@Type(() => URL)'],
    [new Map([[1, 2]]), 'an instance of Map'],
  ];
  for (const [extra, said] of unreadable) {
    const visits = [Object.assign(new Visit(), { extra })];
    await refused(users.create({ name: 'Ada', visits }), 'INVALID_VALUE', said);
    const fields = [{ extra }] as never;
    await refused(users.create({ name: 'Ada', visits: fields }), 'INVALID_VALUE', 'User.visits');
  }
});

test("a stored or given key cannot hide a value object's member", async () => {
  const { graph, users } = await open();
  const home = { x: 3, y: 4, length: 0, constructor: 'x', toString: 1 };
  const given = await users.create({ name: 'Ada', home } as never);
  const stored = users.from(await graph.nodes.create(['User'], { name: 'Bob', home }));
  for (const user of [given, stored])
    expect(user.home).toStrictEqual(Object.assign(new Point(), { x: 3, y: 4 }));
});

test('a value object with only private state is refused, rather than stored empty', async () => {
  class Money {
    #cents = 5;
    get cents() {
      return this.#cents;
    }
  }
  @Node()
  class Price extends NodeEntity {
    @Property({ class: () => Money }) amount!: Money;
  }
  const prices = (await openGraph([Price])).repository(Price);
  await refused(prices.create({ amount: new Money() }), 'INVALID_VALUE', 'Use a transformer');
});
