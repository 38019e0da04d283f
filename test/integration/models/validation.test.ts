import { Type } from 'class-transformer';
import {
  IsEmail,
  IsOptional,
  Length,
  Min,
  registerDecorator,
  ValidateNested,
} from 'class-validator';
import { HasMany, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { Many, ValidationError } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

class Address {
  @Length(4, 4) zip!: string;
}

@Node()
class Member extends NodeEntity {
  @Property('string', { unique: true }) @IsEmail() email!: string;
  @Property('integer', { nullable: true }) @IsOptional() @Min(18) age!: number | null;
  @Property('json', { nullable: true })
  @IsOptional()
  @ValidateNested()
  @Type(() => Address)
  address!: Address | null;
  @HasMany(() => Member, { via: () => Rating }) rated!: Many<Member, Rating>;
}

@Node()
class Senior extends Member {
  @Min(65) declare age: number | null;
}

@Relationship()
class Rating extends RelationshipEntity<Member, Member> {
  @Property('integer') @Min(1) stars!: number;
}

const emptyGraph = sharedGraph([Member]);

async function failed(call: Promise<unknown>): Promise<string[]> {
  const { issues } = await refused<ValidationError>(call, 'INVALID_VALUE');
  return issues.map(({ property }) => property).sort();
}

const email = 'ada@example.com';

test('every write reports all failed properties at once, and writes nothing', async () => {
  const members = (await emptyGraph()).repository(Member);
  const ada = await members.create({ email });
  const bad = { email: 'nope', age: 3, address: { zip: '1' } };
  const calls = [
    () => members.create(bad),
    () => members.createMany([{ email: 'bob@example.com' }, bad]),
    () => members.findOrCreate({ email: 'nope' }, { age: 3, address: { zip: '1' } }),
    () => members.upsertMany([bad], { on: ['email'] }),
    () => members.save(members.build(bad)),
    () => members.update(ada.id, bad),
    () => members.all().updateAll(bad),
    () => members.save(Object.assign(ada, { ...bad, address: members.build(bad).address })),
  ];
  for (const call of calls) expect(await failed(call())).toEqual(['address.zip', 'age', 'email']);
  expect(await members.toArray()).toMatchObject([{ email, age: null }]);
});

test('a value object assigned as plain fields is validated as its class', async () => {
  const members = (await emptyGraph()).repository(Member);
  const ada = await members.create({ email });
  ada.address = { zip: '1' };
  expect(await failed(members.save(ada))).toEqual(['address.zip']);
  const bob = Object.assign(new Member(), { email: 'bob@example.com', address: { zip: '1' } });
  expect(await failed(members.save(bob))).toEqual(['address.zip']);
  ada.address = { zip: '1234' };
  await members.save(ada);
  expect((await members.get(ada.id)).address).toEqual({ zip: '1234' });
});

test('faults of type and of validators come together, one kind per property', async () => {
  const members = (await emptyGraph()).repository(Member);
  const call = members.create({ email: 'nope', age: 'old', extra: 1 } as never);
  expect(await failed(call)).toEqual(['age', 'email', 'extra']);
  await refused(
    members.create({ email: 'nope' }),
    'INVALID_VALUE',
    'Member.email must be an email',
  );
});

test('an update checks only what it gives', async () => {
  const members = (await emptyGraph()).repository(Member);
  const { id } = await members.create({ email });
  expect((await members.update(id, { age: 30 })).age).toBe(30);
});

test("a subclass's validators hold in a change through its parent", async () => {
  const graph = await openGraph([Senior]);
  const { id } = await graph.repository(Senior).create({ email, age: 70 });
  expect(await failed(graph.repository(Member).update(id, { age: 30 }))).toEqual(['age']);
});

test('a relationship class is validated, and its node is not left behind', async () => {
  const members = (await emptyGraph()).repository(Member);
  const ada = await members.create({ email });
  const call = ada.rated.create({ email: 'bob@example.com' }, { stars: 0 });
  expect([await failed(call), await members.count()]).toEqual([['stars'], 1]);
});

test('an async validator can read the graph', async () => {
  @Node()
  class Invite extends NodeEntity {
    @Property('string') email!: string;
  }
  const graph = await openGraph([Invite, Member]);
  const validate = async (value: string) =>
    !(await graph.repository(Member).exists({ email: value }));
  const validator = { validate, defaultMessage: () => 'is taken' };
  registerDecorator({ target: Invite, propertyName: 'email', async: true, validator });
  await graph.repository(Invite).create({ email });
  await graph.repository(Member).create({ email });
  await refused(
    graph.repository(Invite).create({ email }),
    'INVALID_VALUE',
    'Invite.email: is taken',
  );
});
