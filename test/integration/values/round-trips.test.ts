import fc from 'fast-check';
import { float, Node, NodeEntity, Property, type Json } from 'kithgraph';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { statementsOf, type TestGraph } from '../../support/graphs.js';
import { sharedGraph } from '../../support/shared-graph.js';

const one = { nullable: true };
const list = { nullable: true, array: true };

@Node()
class Sample extends NodeEntity {
  @Property('string', one) string!: string | null;
  @Property('integer', one) integer!: number | null;
  @Property('float', one) float!: number | null;
  @Property('boolean', one) boolean!: boolean | null;
  @Property('bigint', one) bigint!: bigint | null;
  @Property('date', one) date!: Date | null;
  @Property('json', one) json!: unknown;
  @Property('string', list) strings!: string[] | null;
  @Property('float', list) floats!: number[] | null;
  @Property('bigint', list) bigints!: bigint[] | null;
  @Property('date', list) dates!: Date[] | null;
  @Property('json', list) jsons!: unknown[] | null;
}

const emptyGraph = sharedGraph([Sample]);

const text = fc.string({ unit: 'binary', maxLength: 8 }).filter((it) => !it.includes('\0'));
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it + 0);
const number = fc.oneof(double, fc.integer());
const bigint = fc.oneof(fc.bigInt(), fc.bigInt({ min: -9n, max: 9n }));
const date = fc.date({
  min: new Date('0000-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});
const key = fc.oneof(text, fc.constantFrom('$date', '$bigint', '$json', '__proto__', 'toString'));
const { json } = fc.letrec<{ json: Json }>((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, number, fc.boolean(), fc.constantFrom(null, '1', '2001-02-03T04:05:06.007Z')),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.array(fc.tuple(key, tie('json')), { maxLength: 3 }).map((it) => Object.fromEntries(it)),
  ),
}));
const samples = fc.sample(
  fc.record(
    {
      string: fc.option(text),
      integer: fc.option(fc.maxSafeInteger()),
      float: fc.option(number),
      boolean: fc.option(fc.boolean()),
      bigint: fc.option(bigint),
      date: fc.option(date),
      json,
      strings: fc.option(fc.array(text)),
      floats: fc.option(fc.array(number)),
      bigints: fc.option(fc.array(bigint)),
      dates: fc.option(fc.array(date)),
      jsons: fc.option(fc.array(json)),
    },
    { noNullPrototype: true },
  ),
  { seed: 7, numRuns: 200 },
);

async function storedText(graph: TestGraph, id: number): Promise<string | undefined> {
  const { rows } = await sql<{ text: string }>`select properties::text as text
    from ${sql.id(graph.schema, 'node')} where id = ${id}`.execute(graph.kysely);
  return rows[0]?.text;
}

test('random values of every type come back as they went in, and count as unchanged', async () => {
  const graph = await emptyGraph();
  const repository = graph.repository(Sample);
  const created = await repository.createMany(samples);
  const read = await repository.orderBy('id').toArray();
  expect(read.map((it) => ({ ...it }))).toEqual(
    samples.map((values, at) => ({ id: created[at]?.id, ...values })),
  );
  const saveAll = () => Promise.all([...created, ...read].map((it) => repository.save(it)));
  expect(await statementsOf(graph, saveAll)).toEqual([]);
});

test('random values keep their stored form through an untyped read and write', async () => {
  const graph = await emptyGraph();
  const some = samples.slice(0, 60);
  for (const [at, { id }] of (await graph.repository(Sample).createMany(some)).entries()) {
    const before = await storedText(graph, id);
    const node = await graph.nodes.get(id);
    const present = Object.entries(some[at] ?? {}).filter(([, value]) => value !== null);
    expect(node.properties).toEqual(Object.fromEntries(present));

    const copy = await graph.nodes.create(['Copy'], node.properties);
    await graph.nodes.update(id, { ...node.properties });
    expect([await storedText(graph, copy.id), await storedText(graph, id)]).toEqual([
      before,
      before,
    ]);
  }
});

test('each type has the stored form that the format promises', async () => {
  const graph = await emptyGraph();
  const forms: [object, string][] = [
    [{ integer: 3 }, '{"integer": 3}'],
    [{ float: 3 }, '{"float": 3.0}'],
    [{ bigint: 3n }, '{"bigint": {"$bigint": "3"}}'],
    [{ date: new Date(0) }, '{"date": {"$date": "1970-01-01T00:00:00.000Z"}}'],
    [{ json: { a: 1 } }, '{"json": {"a": 1}}'],
    [{ json: [1] }, '{"json": {"$json": [1]}}'],
    [{ json: { $date: 'x' } }, '{"json": {"$json": {"$date": "x"}}}'],
    [{ floats: [1, 0.5] }, '{"floats": [1.0, 0.5]}'],
    [{ string: null }, '{}'],
  ];
  for (const [values, stored] of forms) {
    const { id } = await graph.repository(Sample).create(values);
    expect(await storedText(graph, id)).toBe(stored);
  }
});

test('with no model, float() marks a whole number as a float', async () => {
  const graph = await emptyGraph();
  const { id } = await graph.nodes.create([], { a: float(3), b: 3 });
  expect(await storedText(graph, id)).toBe('{"a": 3.0, "b": 3}');
  await graph.nodes.update(id, { a: 3, b: float(3) });
  expect(await storedText(graph, id)).toBe('{"a": 3.0, "b": 3.0}');
});

test('an array or JSON value changed in place is saved', async () => {
  const samples = (await emptyGraph()).repository(Sample);
  const json = { list: [1] };
  const sample = await samples.create({ json, floats: [1], date: new Date(0) });
  for (const next of [2, 3]) {
    json.list.push(next);
    sample.floats?.push(next);
    sample.date?.setTime(next);
    await samples.save(sample);
  }
  const expected = { json: { list: [1, 2, 3] }, floats: [1, 2, 3], date: new Date(3) };
  expect(await samples.get(sample.id)).toMatchObject(expected);
});

test('a bigint past 2^53 comes back exact, and sorts as a number', async () => {
  const samples = (await emptyGraph()).repository(Sample);
  const values = [9007199254740993n, -5n, 9007199254740992n, 10n ** 40n, 10n];
  await samples.createMany(values.map((bigint) => ({ bigint })));
  expect(await samples.orderBy('bigint').pluck('bigint')).toEqual(
    values.toSorted((a, b) => (a < b ? -1 : 1)),
  );
  expect(await samples.where({ bigint: 9007199254740993n }).count()).toBe(1);
});

test('a date written under one time zone is the same instant under another', async () => {
  const graph = await emptyGraph();
  const samples = graph.repository(Sample);
  const { TZ } = process.env;
  onTestFinished(() => void (TZ === undefined ? delete process.env.TZ : (process.env.TZ = TZ)));
  const under = <T>(zone: string, work: () => Promise<T>) =>
    graph.transaction(async () => {
      process.env.TZ = zone;
      await sql`select set_config('timezone', ${zone}, true)`.execute(graph.kysely);
      return work();
    });
  const date = new Date('1890-06-30T23:30:00.123Z');
  await under('Asia/Kathmandu', () => samples.create({ date }));
  const read = await under('America/St_Johns', () => samples.findBy({ date }));
  expect(read?.date).toEqual(date);
});

test("an entity's JSON can be given back as values", async () => {
  const samples = (await emptyGraph()).repository(Sample);
  const values = { bigint: 2n ** 70n, date: new Date(5), bigints: [1n], dates: [new Date(6)] };
  const sent = JSON.parse(JSON.stringify(await samples.create(values))) as { id?: number };
  delete sent.id;
  expect(await samples.create(sent as object)).toMatchObject(values);
});

test('stored properties that the class does not declare survive every typed write', async () => {
  const graph = await emptyGraph();
  const samples = graph.repository(Sample);
  const { id } = await graph.nodes.create(['Sample'], { x: float(1), y: 2n ** 64n });
  const before = await storedText(graph, id);
  const sample = await samples.get(id);
  sample.integer = 1;
  await samples.save(sample);
  await samples.update(id, { integer: 2 });
  await samples.all().updateAll({ integer: null });
  expect(await storedText(graph, id)).toBe(before);
});

test('what SQL written by hand has stored stays readable', async () => {
  const graph = await emptyGraph();
  const stored = `{"bigint": 9007199254740993, "bigints": [1, -9007199254740993], "string": null,
    "json": {"$bigint": "x"}, "when": {"$date": "soon"}}`;
  await sql`insert into ${sql.id(graph.schema, 'node')} (labels, properties)
    values (':Sample:', ${stored}::text::jsonb)`.execute(graph.kysely);
  const sample = await graph.repository(Sample).first();
  expect(sample).toMatchObject({
    bigint: 9007199254740993n,
    bigints: [1n, -9007199254740993n],
    string: null,
    json: { $bigint: 'x' },
  });
  expect((await graph.nodes.get(sample!.id)).properties.when).toEqual({ $date: 'soon' });
});

test('a text of millions of escapes can be read beside a long number', async () => {
  const graph = await emptyGraph();
  const properties = { text: '\n'.repeat(5_000_000), id: Number.MAX_SAFE_INTEGER };
  const node = await graph.nodes.create([], properties);
  expect(node.properties.text === properties.text).toBe(true);
  expect(node.properties.id).toBe(properties.id);
});
