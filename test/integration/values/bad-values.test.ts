import { increment, Node, NodeEntity, Property, type ValidationError } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

class Note {
  text!: unknown;
}

@Node()
class Thing extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer', { nullable: true }) count!: number | null;
  @Property('float', { nullable: true }) weight!: number | null;
  @Property('boolean', { nullable: true }) done!: boolean | null;
  @Property('bigint', { nullable: true }) big!: bigint | null;
  @Property('date', { nullable: true }) at!: Date | null;
  @Property('json', { nullable: true }) data!: unknown;
  @Property('string', { nullable: true, array: true }) tags!: string[] | null;
  @Property({ nullable: true, class: () => Note }) note!: Note | null;
}

/** As if it came from a request, where no compiler has checked it. */
const unchecked = (values: unknown) => values as never;

const nested = (levels: number): unknown => JSON.parse('['.repeat(levels) + ']'.repeat(levels));

const emptyGraph = sharedGraph([Thing]);

const WRONG: [property: string, value: unknown, said: string][] = [
  ['name', 5, 'must be a string, not 5'],
  ['name', null, 'is not nullable'],
  ['name', 'a\0', 'holds the character U+0000 at position 1'],
  ['name', '\ud800', 'holds a lone surrogate'],
  ['count', 1.5, 'must be a safe integer, not 1.5'],
  ['count', 2 ** 53, 'must be a safe integer'],
  ['count', '1', 'must be a safe integer, not a string'],
  ['weight', NaN, 'must be a finite number, not NaN'],
  ['weight', -Infinity, 'must be a finite number, not -Infinity'],
  ['done', 'true', 'must be true or false'],
  ['big', 1, 'must be a bigint'],
  ['big', '1e3', 'must be a bigint'],
  ['at', new Date(NaN), 'must be a Date'],
  ['at', '2001-02-03T04:05:06', 'must be a Date, or an ISO 8601 instant with its offset'],
  ['at', '2001-02-30T00:00:00Z', 'must be a Date'],
  ['at', new Date('+010000-01-01T00:00:00Z'), 'must lie within the years 0000 to 9999'],
  ['data', { a: [Infinity] }, 'must be a finite number, not Infinity'],
  ['data', { 'a\0': 1 }, 'holds the character U+0000'],
  ['data', { a: new Date() }, 'holds a Date, which JSON cannot store'],
  ['data', { a: 1n }, 'holds a bigint'],
  ['data', [undefined], 'holds undefined'],
  ['data', new Map(), 'holds an instance of Map'],
  ['tags', 'a', 'must be an array'],
  ['tags', ['a', null], 'must be a string, not null'],
  ['note', 'a', 'must be Note'],
  ['note', [{}], 'must be one Note'],
  ['note', { text: '\udc00' }, 'holds a lone surrogate'],
];

test('every typed write refuses a wrong value by name, before any is written', async () => {
  const graph = await emptyGraph();
  const things = graph.repository(Thing);
  const { id } = await things.create({ name: 'old' });
  for (const [property, value, said] of WRONG) {
    const row = unchecked({ name: 'new', [property]: value });
    const stored = Object.assign(await things.get(id), row as object);
    const calls = [
      () => things.create(row),
      () => things.createMany([{ name: 'fine' }, row]),
      () => things.upsertMany([{ name: 'fine' }, row], { on: ['name'] }),
      () => things.save(Object.assign(new Thing(), row as object)),
      () => things.save(stored),
      () => things.update(id, row),
      () => things.all().updateAll(row),
    ];
    graph.log.length = 0;
    for (const call of calls) await refused(call, 'INVALID_VALUE', `Thing.${property} ${said}`);
    expect(graph.log.filter(({ sql }) => /insert|update/.test(sql))).toEqual([]);
  }
});

test('an untyped write refuses what cannot be stored, by name', async () => {
  const { nodes } = await emptyGraph();
  const wrong: [unknown, string][] = [
    ['\0', 'U+0000'],
    [['\ud800'], 'lone surrogate'],
    [NaN, 'NaN'],
    [{ a: Infinity }, 'Infinity'],
    [new Date(NaN), 'invalid Date'],
    [() => 1, 'a function'],
    [Symbol(), 'a symbol'],
    [Buffer.from('a'), 'Buffer'],
    [increment(), 'only by update()'],
  ];
  for (const [value, said] of wrong) {
    const error = await refused(nodes.create(['A'], unchecked({ value })), 'INVALID_VALUE', said);
    expect(error.message).toContain('A.value');
  }
  await refused(nodes.create(['A'], { '': 1 }), 'INVALID_VALUE', 'must not be empty');
  await refused(nodes.create(['A'], { ['k'.repeat(256)]: 1 }), 'INVALID_VALUE', '255 bytes');
  await refused(nodes.create(['A'], unchecked([1])), 'INVALID_ARGUMENT', 'plain object');
  expect(await nodes.count()).toBe(0);
});

test('all faults of a row are told at once, with its place in the batch', async () => {
  const things = (await emptyGraph()).repository(Thing);
  const rows = [{ name: 'a' }, unchecked({ count: 'secret', colour: 1 })];
  const error = await refused<ValidationError>(things.createMany(rows), 'INVALID_VALUE', 'index 1');
  expect(error.issues.map((it) => it.property).sort()).toEqual(['colour', 'count', 'name']);
  expect(error.message).not.toContain('secret');
});

test('request JSON cannot set an id, an undeclared property or a prototype', async () => {
  const graph = await emptyGraph();
  const things = graph.repository(Thing);
  const { id } = await things.create({ name: 'old' });
  for (const key of ['id', 'startId', 'admin', '__proto__', 'constructor', 'toJSON']) {
    const body = unchecked(JSON.parse(`{"name": "new", "${key}": {"polluted": true}}`));
    const calls = [
      () => things.build(body),
      () => things.create(body),
      () => things.update(id, body),
      () => things.findOrCreate({ name: 'new' }, body),
      () => things.upsertMany([body], { on: ['name'] }),
      () => things.all().updateAll(body),
    ];
    for (const call of calls) await refused(call, 'INVALID_VALUE', `Thing.${key} `);
  }
  expect(await things.pluck('name')).toEqual(['old']);
});

test('request JSON cannot pass for an increment or for a stored tag', async () => {
  const things = (await emptyGraph()).repository(Thing);
  const { id } = await things.create({ name: 'a' });
  await refused(things.update(id, unchecked({ count: { amount: 1 } })), 'INVALID_VALUE');
  await refused(things.update(id, unchecked({ big: { $bigint: '1' } })), 'INVALID_VALUE');
  const data = { $date: '2001-02-03T04:05:06.007Z' };
  expect((await things.update(id, { data })).data).toEqual(data);
});

test('a key named __proto__ inside a value stays data', async () => {
  const graph = await emptyGraph();
  const things = graph.repository(Thing);
  const text = '{"__proto__":{"polluted":true}}';
  const body = () => unchecked(JSON.parse(text));
  const thing = await things.get(
    (await things.create({ name: 'a', data: body(), note: body() })).id,
  );
  expect(JSON.stringify(thing.toJSON().data)).toBe(text);
  expect(Object.getPrototypeOf(thing.note)).toBe(Note.prototype);
  const { properties } = await graph.nodes.get((await graph.nodes.create([], body())).id);
  expect(JSON.stringify(properties)).toBe(text);
  expect([properties, thing.note, {}].map((it) => 'polluted' in it!)).not.toContain(true);
});

test('values must be an object', async () => {
  const things = (await emptyGraph()).repository(Thing);
  const { id } = await things.create({ name: 'a' });
  for (const values of [null, 'a', 1, [], new Map(), new Date(), Promise.resolve({})]) {
    await refused(things.create(unchecked(values)), 'INVALID_VALUE', 'must be an object');
    await refused(things.update(id, unchecked(values)), 'INVALID_VALUE', 'must be an object');
  }
});

test('a value may be nested up to the limit, and no further', async () => {
  const graph = await emptyGraph();
  const things = graph.repository(Thing);
  const circular: unknown[] = [];
  circular.push(circular);
  await things.create({ name: 'a', data: nested(64), note: { text: nested(63) } });
  await graph.nodes.create([], unchecked({ data: nested(64) }));
  for (const data of [nested(65), [{ a: nested(63) }], nested(100_000), circular]) {
    const calls = [
      things.create({ name: 'b', data }),
      things.create({ name: 'b', note: { text: data } }),
      graph.nodes.create([], unchecked({ data })),
    ];
    await Promise.all(calls.map((call) => refused(call, 'LIMIT_EXCEEDED', 'limits.nesting (64)')));
  }
});

test('a value may be as large as the limit in bytes, and no larger', async () => {
  const graph = await openGraph([Thing], { limits: { valueBytes: 100 } });
  const things = graph.repository(Thing);
  await things.create({ name: 'a'.repeat(98) });
  // Small in memory, and 2^50 values when written out.
  const doubled = Array.from({ length: 50 }).reduce<unknown>((inner) => [inner, inner], 0);
  const tooLarge = [
    { name: 'a'.repeat(99) },
    { name: 'é'.repeat(50) },
    { name: 'b', tags: Array<string>(50).fill('a') },
    { name: 'b', data: doubled },
    { name: 'b', note: { text: doubled } },
  ];
  for (const values of tooLarge) {
    await refused(things.createMany([values]), 'LIMIT_EXCEEDED', /index 0.*valueBytes \(100\)/);
    await refused(graph.nodes.create([], unchecked(values)), 'LIMIT_EXCEEDED', 'valueBytes');
  }
  expect(await graph.nodes.count()).toBe(1);
});

test('only plain JSON may have an object of over 10,000 keys', async () => {
  const things = (await emptyGraph()).repository(Thing);
  const data = Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`k${at}`, at]));
  expect((await things.create({ name: 'a', data })).toJSON().data).toEqual(data);
  await refused(things.create({ name: 'b', note: { text: data } }), 'LIMIT_EXCEEDED', '10000 keys');
});

test('a value too long for its index is refused as past a limit', async () => {
  const things = (await emptyGraph()).repository(Thing);
  const name = (7n ** 12_000n).toString(36);
  await refused(things.create({ name }), 'LIMIT_EXCEEDED', 'too long for its index');
});
