import { increment, Node, NodeEntity, Property, type Default } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

enum Level {
  Low,
  High,
}

let serial = 0;

@Node()
class Account extends NodeEntity {
  @Property('string', { default: 'guest', enum: ['guest', 'admin'] }) role!: Default<string>;
  @Property('integer', { default: () => ++serial }) serial!: Default<number>;
  @Property('string', { array: true, default: ['new'] }) tags!: Default<string[]>;
  @Property('boolean', { default: true, nullable: true }) active!: boolean | null;
  @Property('string') plan: Default<string> = 'free';
  @Property({ enum: Level, nullable: true }) level!: Level | null;
  @Property('string', { name: 'e-mail "x"', nullable: true, unique: true }) email!: string | null;
  @Property('string', { name: 'constructor', nullable: true }) maker!: string | null;
  @Property('string', {
    nullable: true,
    transformer: { to: (url: URL) => url.href, from: (href: string) => new URL(href) },
  })
  site!: URL | null;
  @Property('string', {
    nullable: true,
    transformer: { to: (code: string) => code.toUpperCase(), from: (code: string) => code },
  })
  code!: string | null;
}

const emptyGraph = sharedGraph([Account]);

async function open() {
  const graph = await emptyGraph();
  return { graph, accounts: graph.repository(Account) };
}

test('a default applies wherever a value is left out or undefined', async () => {
  const { accounts } = await open();
  const made = [
    await accounts.create(),
    await accounts.create({ role: undefined, plan: undefined }),
    await accounts.save(new Account()),
    await accounts.save(accounts.build()),
    (await accounts.findOrCreate({ email: 'a' })).entity,
    ...(await accounts.upsertMany([{ email: 'b' }], { on: ['email'] })),
  ];
  for (const account of [...made, ...(await accounts.toArray())]) {
    expect(account).toMatchObject({ role: 'guest', tags: ['new'], plan: 'free', level: null });
  }
  expect(new Set(made.map((it) => it.serial)).size).toBe(made.length);
  expect(new Set(made.map((it) => it.tags)).size).toBe(made.length);
});

test('null, false and 0 are not replaced by a default, on writing or reading', async () => {
  const { accounts } = await open();
  await accounts.createMany([{ active: null, serial: 0 }, { active: false }]);
  expect(await accounts.toArray()).toMatchObject([{ active: null, serial: 0 }, { active: false }]);
});

test('undefined changes nothing in an update, and null removes the stored key', async () => {
  const { graph, accounts } = await open();
  const { id } = await accounts.create({ role: 'admin', level: Level.High });
  await accounts.update(id, { role: undefined, level: null });
  const { properties } = await graph.nodes.get(id);
  expect(properties.role).toBe('admin');
  expect(properties).not.toHaveProperty('level');
});

test('an enum allows its values, and not the names of a numeric one', async () => {
  const { accounts } = await open();
  const { id } = await accounts.create({ level: Level.Low });
  await refused(accounts.create({ role: 'root' }), 'INVALID_VALUE', 'one of "guest", "admin"');
  await refused(accounts.update(id, { level: 'High' as never }), 'INVALID_VALUE', 'one of 0, 1');
  await refused(accounts.update(id, { level: increment(5) }), 'INVALID_VALUE', 'incremented');
});

test('name gives the stored key, whatever text it is', async () => {
  const { graph, accounts } = await open();
  const { id } = await accounts.create({ email: 'a' });
  expect((await graph.nodes.get(id)).properties).toHaveProperty(['e-mail "x"'], 'a');
  expect(await accounts.findBy({ email: 'a' })).toMatchObject({ id, email: 'a', maker: null });
  expect((await accounts.update(id, { maker: 'b' })).maker).toBe('b');
});

test('a transformer converts values, filters and changes made in place', async () => {
  const { graph, accounts } = await open();
  const site = new URL('https://example.com/a');
  const { id } = await accounts.create({ site });
  expect((await graph.nodes.get(id)).properties.site).toBe(site.href);
  const account = (await accounts.findBy({ site }))!;
  account.site!.pathname = '/b';
  await accounts.save(account);
  expect((await accounts.get(id)).site).toEqual(new URL('https://example.com/b'));
  expect(JSON.parse(JSON.stringify(account))).toMatchObject({ site: 'https://example.com/b' });
});

test('a value that its transformer would store the same is no change', async () => {
  const { graph, accounts } = await open();
  const account = await accounts.create({ code: 'abc', site: new URL('https://example.com') });
  expect(await statementsOf(graph, () => accounts.save(account))).toEqual([]);
  expect((await accounts.reload(account)).code).toBe('ABC');
});

test('a transformer that throws refuses the value', async () => {
  const { accounts } = await open();
  const call = accounts.create({ code: 5 as never });
  await refused(call, 'INVALID_VALUE', 'Account.code was refused by its transformer');
});

test('any number of entities may lack a unique value', async () => {
  const { accounts } = await open();
  await accounts.createMany([{}, {}, { email: 'a' }]);
  await refused(accounts.create({ email: 'a' }), 'UNIQUE_VIOLATION', 'Account.e-mail');
});

test('an emitted design:type stands in for a type, and a number is then a float', async () => {
  @Node()
  class Reading extends NodeEntity {
    @Property() @Reflect.metadata('design:type', Number) value!: number;
    @Property() @Reflect.metadata('design:type', Date) at!: Date;
  }
  const readings = (await openGraph([Reading])).repository(Reading);
  const { id } = await readings.create({ value: 1.5, at: new Date(1) });
  expect(await readings.get(id)).toMatchObject({ value: 1.5, at: new Date(1) });
});
