import { IsEmail } from 'class-validator';
import { AfterCreate, BeforeCreate, float, Node, NodeEntity, Property } from 'kithgraph';
import type { BulkLoad, Default } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { countsOf } from '../../support/loads.js';
import { refused } from '../../support/refusals.js';
import { Enrolment, Lesson, schoolModels, Student } from '../../support/school.js';

const welcomed: string[] = [];

@Node()
class Account extends NodeEntity {
  @IsEmail() @Property('string', { unique: true, name: 'mail' }) email!: string;
  @Property('float', { default: 1 }) credit!: Default<number>;
  @Property('date', { timestamp: 'created' }) joined!: Default<Date>;

  @BeforeCreate()
  normalize() {
    this.email = this.email.toLowerCase();
  }

  @AfterCreate()
  welcome() {
    welcomed.push(this.email);
  }
}

@Node()
class Admin extends Account {}

test('values, labels and types come back as given, whatever COPY would make of them', async () => {
  const graph = await openGraph();
  const odd = 'a\tb\nc\r\\N \\. "é😀" \\';
  const values = {
    [odd]: odd,
    whole: 3,
    big: 2n ** 70n,
    at: new Date(5),
    list: ['\n', 1.5],
    json: { a: [null, '\\'] },
  };
  let [a, b] = [0, 0];
  const counts = await graph.bulk(async (load) => {
    a = await load.node([odd, 'A:%'], { ...values, absent: null });
    b = await load.node([]);
    await load.relationship(a, odd, b, { ...values, weight: float(2) });
  });
  expect(counts).toEqual({ nodes: 2, relationships: 1 });
  expect((await graph.nodes.get(a)).labels).toEqual(['A:%', odd]);
  expect((await graph.nodes.get(a)).properties).toEqual(values);
  const path = await graph.paths.shortest(a, b).outgoing(odd).first();
  expect(path?.relationships[0]?.properties).toEqual({ ...values, weight: 2 });
});

test('rows given by class are found by chains, and may link stored entities', async () => {
  const graph = await openGraph(schoolModels);
  const students = graph.repository(Student);
  await students.create({ name: 'Ada' });
  const ada = (await students.with('lessons').first())!;
  await graph.bulk(async (load) => {
    const art = await load.node(Lesson, { subject: 'art' });
    await load.relationship(ada, Enrolment, art, { since: 2001 });
    await load.relationship(await load.node(Student, { name: 'Bo' }), Enrolment, art, { since: 2 });
  });
  expect(await ada.lessons.students.orderBy('name').pluck('name')).toEqual(['Ada', 'Bo']);
  expect(await ada.lessons.rels()).toMatchObject([{ since: 2001 }]);
  expect(() => ada.lessons.loaded).toThrow('not loaded');
});

test('a class gives its labels, defaults, timestamps, validators and @BeforeCreate', async () => {
  const graph = await openGraph([Account, Admin]);
  await graph.bulk(async (load) => {
    const id = await load.node(Admin, { email: 'ADA@example.com' }, { key: 'email' });
    expect(await load.node(Account, { email: 'Ada@example.com' }, { key: 'email' })).toBe(id);
    await refused(load.node(Account, { email: 'ada' }), 'INVALID_VALUE', 'Account.email');
  });
  const [only, ...rest] = await graph.repository(Account).toArray();
  expect(only).toBeInstanceOf(Admin);
  expect(only).toMatchObject({ email: 'ada@example.com', credit: 1, joined: expect.any(Date) });
  expect([rest, welcomed]).toEqual([[], []]);
});

test('a row given by label gets the declared timestamps that it lacks', async () => {
  const graph = await openGraph([Account]);
  const began = new Date();
  await graph.bulk(async (load) => {
    await load.node('Account');
    await load.node('Account', { joined: new Date(7) });
  });
  const [given, stamped] = await graph.repository(Account).orderBy('joined').pluck('joined');
  expect(given).toEqual(new Date(7));
  expect(stamped!.getTime()).toBeGreaterThanOrEqual(began.getTime());
});

test('a call with a bad argument is refused at once, and the load may go on', async () => {
  const graph = await openGraph(schoolModels);
  await graph.bulk(async (load) => {
    const a = await load.node('A');
    const [argument, value, any] = ['INVALID_ARGUMENT', 'INVALID_VALUE', undefined as never];
    await refused(load.node(''), argument, 'A label must not be empty');
    await refused(load.node(any), argument, 'A label must be a string');
    await refused(load.node('A', { x: NaN }), value, 'A.x');
    await refused(load.node('A', { x: '\0' }), value, 'A.x');
    await refused(load.node('A', { x: null }, { key: 'x' }), value, 'A.x is part of the key');
    await refused(load.node('A', {}, { key: [] }), argument, 'names no property');
    await refused(load.node('A', {}, { keys: 'x' } as never), argument, 'no option "keys"');
    await refused(load.node(Student, { name: any }), value, 'Student.name is required');
    await refused(load.node(Student, { name: 'A' }, { key: 'age' }), value, 'part of the key');
    await refused(
      load.node(Student, { name: 'A' }, { key: 'x' as never }),
      value,
      'not a declared',
    );
    await refused(load.node(Enrolment as never), argument, 'load.relationship()');
    await refused(load.node(Account, { email: 'a@example.com' }), 'INVALID_MODEL', 'Account');
    await refused(load.relationship(a, any, a), argument, 'A type');
    await refused(load.relationship(a, Student as never, a), argument, 'load.node()');
    await refused(load.relationship(a, Enrolment, a, any), value, 'Enrolment.since');
    await refused(load.relationship(a, 'R', Promise.resolve(a) as never), argument, 'needs a node');
  });
  expect(await countsOf(graph)).toEqual({ nodes: 1, relationships: 0 });
});

test('bulk() refuses bad arguments, and a load refuses calls after its end', async () => {
  const graph = await openGraph();
  let kept!: BulkLoad;
  const keep = (load: BulkLoad) => void (kept = load);
  await refused(graph.bulk({} as never), 'INVALID_ARGUMENT', 'needs a function');
  await refused(graph.bulk(keep, { batch: 1 } as never), 'INVALID_ARGUMENT', 'no option');
  await refused(graph.bulk(keep, { onProgress: 1 as never }), 'INVALID_ARGUMENT', 'onProgress');
  expect(await graph.bulk(keep)).toEqual({ nodes: 0, relationships: 0 });
  await refused(kept.node('Late'), 'TRANSACTION_ENDED', 'This load has ended');
  await refused(kept.relationship(1, 'LATE', 1), 'TRANSACTION_ENDED');
});
