import { gte, increment, Repository, RepositoryOf } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { Lesson, schoolModels, Student } from '../../support/school.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph(schoolModels);

async function open() {
  const graph = await emptyGraph();
  const students = graph.repository(Student);
  return { graph, students, ada: await students.create({ name: 'Ada', age: 21 }) };
}

describe('create', () => {
  test('gives an instance with nothing but its id and properties', async () => {
    const { students } = await open();
    const bob = await students.create({ name: 'Bob' });
    expect(bob).toBeInstanceOf(Student);
    expect({ ...bob }).toEqual({ id: expect.any(Number), name: 'Bob', age: null });
    expect(await students.get(bob.id)).toStrictEqual(bob);
  });

  test('createMany keeps the order of its rows, and takes none', async () => {
    const { students } = await open();
    const made = await students.createMany([{ name: 'Zed' }, { name: 'Bob' }, { name: 'Max' }]);
    const read = await Promise.all(made.map(({ id }) => students.get(id)));
    expect(read.map(({ name }) => name)).toEqual(['Zed', 'Bob', 'Max']);
    expect(await students.createMany([])).toEqual([]);
  });

  test('30,000 rows go in together or not at all', async () => {
    const { students } = await open();
    const rows = Array.from({ length: 30_000 }, (_, at) => ({ name: `a${at}` }));
    await refused(students.createMany([...rows, { name: 'a9999' }]), 'UNIQUE_VIOLATION', 'name');
    expect(await students.count()).toBe(1);
    expect(await students.createMany(rows)).toHaveLength(30_000);
    expect(await students.count()).toBe(30_001);
  });

  test('a batch of several statements is undone whole', async () => {
    const { graph, students } = await open();
    const rows = [{ name: 'Bob' }, { name: 'x'.repeat(16 * 1024 * 1024 - 2) }];
    const call = () => refused(students.createMany(rows), 'LIMIT_EXCEEDED', 'index');
    const inserts = (await statementsOf(graph, call)).filter((sql) => sql.includes('insert into'));
    expect([inserts.length, await students.count()]).toEqual([2, 1]);
  });

  test('rows must be a list, with no holes', async () => {
    const { students } = await open();
    await refused(students.createMany({ name: 'Bob' } as never), 'INVALID_ARGUMENT', 'an array');
    await refused(students.createMany(Array<never>(1)), 'INVALID_VALUE', 'must be an object');
  });
});

describe('reading one', () => {
  test('get throws where find and findBy give null', async () => {
    const { students, ada } = await open();
    expect([await students.find(ada.id), await students.findBy({ age: 21 })]).toEqual([ada, ada]);
    expect([await students.find(99), await students.findBy({ age: 1 })]).toEqual([null, null]);
    await refused(students.get(99), 'NOT_FOUND', 'no Student with the id 99');
  });

  test('a missing id or filter value throws before any SQL', async () => {
    const { graph, students } = await open();
    const statements = await statementsOf(graph, async () => {
      for (const id of [undefined, null, '1', 1.5, NaN, { id: 1 }] as never[]) {
        await refused(students.get(id), 'INVALID_ARGUMENT');
        await refused(students.find(id), 'INVALID_ARGUMENT');
        await refused(students.update(id, { age: 1 }), 'INVALID_ARGUMENT');
        await refused(students.delete(id), 'INVALID_ARGUMENT');
      }
      for (const filter of [{}, { id: undefined }, { name: null }, undefined] as never[]) {
        await refused(students.findBy(filter), 'INVALID_FILTER');
        await refused(students.findOrCreate(filter), 'INVALID_FILTER');
      }
    });
    expect(statements).toEqual([]);
  });

  test('from gives the entity for a record of its class, with no read', async () => {
    const { graph, students, ada } = await open();
    const node = await graph.nodes.get(ada.id);
    expect(await statementsOf(graph, async () => expect(students.from(node)).toEqual(ada))).toEqual(
      [],
    );
    await students.save(Object.assign(students.from(node), { age: 30 }));
    expect(await students.pluck('age')).toEqual([30]);
    await refused(() => graph.repository(Lesson).from(node), 'INVALID_ARGUMENT', 'is no Lesson');
    await refused(() => students.from(ada.id as never), 'INVALID_ARGUMENT', 'needs a node, not');
  });

  test('reload drops unsaved changes and preloads, and sees what others wrote', async () => {
    const { students } = await open();
    const ada = (await students.with('lessons').first())!;
    ada.name = 'Unsaved';
    await students.update(ada.id, { age: null });
    expect(await students.reload(ada)).toBe(ada);
    expect(ada).toMatchObject({ name: 'Ada', age: null });
    await refused(() => ada.lessons.loaded, 'NOT_LOADED');
  });
});

describe('save', () => {
  test("writes only what changed, and so keeps another's change", async () => {
    const { graph, students, ada } = await open();
    expect(await statementsOf(graph, () => students.save(ada))).toEqual([]);
    await students.update(ada.id, { age: 50 });
    await students.save(Object.assign(ada, { name: 'Ada L' }));
    expect(await students.get(ada.id)).toMatchObject({ name: 'Ada L', age: 50 });
    expect(await statementsOf(graph, () => students.save(ada))).toEqual([]);
  });

  test('inserts an entity from new or build, once', async () => {
    const { students } = await open();
    const bob = Object.assign(new Student(), { name: 'Bob' });
    const max = students.build({ name: 'Max' });
    expect(await students.count()).toBe(1);
    for (const student of [bob, max, bob, max]) await students.save(student);
    await bob.friends.add(max);
    expect([await students.count(), await max.friends.pluck('name')]).toEqual([3, ['Bob']]);
  });

  test('two saves at once of a new entity insert it once', async () => {
    const { graph } = await open();
    const lessons = graph.repository(Lesson);
    const art = lessons.build({ subject: 'Art' });
    await Promise.all([lessons.save(art), refused(lessons.save(art), 'INVALID_ARGUMENT', 'Await')]);
    expect(await lessons.count()).toBe(1);
  });

  test('keeps a change made while it runs for the next save', async () => {
    const { students, ada } = await open();
    const saving = students.save(Object.assign(ada, { name: 'First' }));
    Object.assign(ada, { name: 'Ada', age: 22 });
    await saving;
    await students.save(ada);
    expect(await students.get(ada.id)).toMatchObject({ name: 'Ada', age: 22 });
  });

  test('can be made again after a refusal or a rollback', async () => {
    const { graph, students } = await open();
    const bob = students.build({ name: 'Ada' });
    await refused(students.save(bob), 'UNIQUE_VIOLATION');
    bob.name = 'Bob';
    const undone = graph.transaction(async () => {
      await students.save(bob);
      await students.save(Object.assign(bob, { age: 5 }));
      await students.delete(bob);
      throw new Error('undone');
    });
    await expect(undone).rejects.toThrow('undone');
    expect(bob.id).toBeUndefined();
    await students.save(bob);
    expect(await students.get(bob.id)).toMatchObject({ name: 'Bob', age: 5 });
  });

  test('refuses a changed id, an increment and a copy', async () => {
    const { students, ada } = await open();
    const changed = async (values: object) =>
      students.save(Object.assign(await students.get(ada.id), values));
    await refused(changed({ id: 99 }), 'INVALID_ARGUMENT', 'cannot be changed');
    await refused(changed({ age: increment() }), 'INVALID_VALUE', 'only by update()');
    await refused(students.save({ ...ada } as Student), 'INVALID_ARGUMENT', 'instance of Student');
  });
});

describe('update and delete', () => {
  test('increments add up, from nothing too', async () => {
    const { students } = await open();
    const { id } = await students.create({ name: 'Bob' });
    await Promise.all([1, 2, -4].map((by) => students.update(id, { age: increment(by) })));
    expect((await students.update(id, { age: increment() })).age).toBe(0);
  });

  test('an increment that does not fit is refused', async () => {
    const { students, ada } = await open();
    const by = (amount: number) => students.update(ada, { age: increment(amount) });
    await refused(by(0.5), 'INVALID_VALUE', 'cannot be incremented by 0.5');
    await refused(by(Number.MAX_SAFE_INTEGER), 'INVALID_VALUE', 'would leave its range');
    await refused(students.update(ada, { name: increment() as never }), 'INVALID_VALUE', 'name');
    await refused(students.create({ name: 'Bob', age: increment() as never }), 'INVALID_VALUE');
    expect(await students.pluck('age')).toEqual([21]);
  });

  test('delete takes an entity, a record or an id, with its relationships', async () => {
    const { graph, students, ada } = await open();
    const [bob, max] = await students.createMany([{ name: 'Bob' }, { name: 'Max' }]);
    await ada.friends.set([bob!, max!]);
    for (const it of [ada, await graph.nodes.get(bob!.id), max!.id]) await students.delete(it);
    expect([await graph.nodes.count(), await graph.relationships.count()]).toEqual([0, 0]);
    await refused(students.delete(max!.id), 'NOT_FOUND');
    await refused(students.update(max!.id, { age: 1 }), 'NOT_FOUND');
    await refused(students.reload(max!), 'NOT_FOUND');
  });
});

describe('a custom repository', () => {
  @RepositoryOf(Student)
  class Students extends Repository<Student> {
    adults() {
      return this.where({ age: gte(18) });
    }
    enrol(name: string) {
      return this.graph.transaction(() => this.create({ name, age: 7 }));
    }
  }

  test('has its own methods beside all the others, and is made once', async () => {
    const { graph, ada } = await open();
    const students = graph.repository(Students);
    await ada.friends.add(await students.enrol('Bob'));
    expect(await students.adults().friends.pluck('name')).toEqual(['Bob']);
    expect(await students.friends.count()).toBe(2);
    expect(graph.repository(Students)).toBe(students);
    expect(
      await graph
        .repository(class extends Students {})
        .adults()
        .count(),
    ).toBe(1);
  });

  test('must name its model, and come from a graph', async () => {
    const { graph } = await open();
    class Nameless extends Repository<Student> {}
    await refused(() => graph.repository(Nameless), 'INVALID_MODEL', '@RepositoryOf(Model)');
    await refused(() => new Students(undefined as never), 'INVALID_MODEL', 'graph.repository()');
  });
});
