import { gte, increment, Repository, RepositoryOf } from 'kithgraph';
import type { Chain, Changes, Filter, Found, NodeEntity, Values } from 'kithgraph';
import { Enrolment, Lesson, Student } from '../../support/school.js';
import { ada, graph, jones, science, signal, students, typeOf } from './given.js';

typeOf(graph.repository(Student)).is<typeof students>();
typeOf(students.create({ name: 'Ada' })).is<Student>();
typeOf(students.createMany([{ name: 'Ada', age: null }], { signal })).is<Student[]>();
typeOf(students.build({ age: 3 })).is<Student>();
typeOf(students.get(1, { lock: 'update' })).is<Student>();
typeOf(students.find(1)).is<Student | null>();
typeOf(students.findBy({ name: 'Ada' })).is<Student | null>();
typeOf(students.save(ada)).is<Student>();
typeOf(students.reload(ada)).is<Student>();
typeOf(students.update(1, { age: increment(1) })).is<Student>();
typeOf(students.delete(ada)).is<void>();
typeOf(students.findOrCreate({ name: 'Ada' }, { age: 21 })).is<Found<Student>>();
typeOf(students.findOrCreate({ name: 'Ada' })).is<Found<Student>>();
typeOf(students.upsertMany([{ name: 'Ada' }], { on: ['name'] })).is<Student[]>();
typeOf(students.where({ age: gte(18) }).lessons.toArray()).is<Lesson[]>();
typeOf(students.lessons.toArray()).is<Lesson[]>();
typeOf(students.all()).is<Chain<Student>>();
await students.update(ada, { age: null });

// @ts-expect-error -- name is required
await students.create({ age: 3 });
// @ts-expect-error -- name is required
await students.create();
// @ts-expect-error -- no such property
await students.create({ name: 'Ada', nick: 'A' });
// @ts-expect-error -- wrong value type
await students.create({ name: 'Ada', age: '3' });
// @ts-expect-error -- the database gives ids
await students.create({ name: 'Ada', id: 3 });
// @ts-expect-error -- an association is no value
await students.create({ name: 'Ada', lessons: ada.lessons });
// @ts-expect-error -- no such property
await students.createMany([{ name: 'Ada', nick: 'A' }]);
// @ts-expect-error -- not nullable
await students.update(1, { name: null });
// @ts-expect-error -- text is not incremented
await students.update(1, { name: increment(1) });
// @ts-expect-error -- another model's entity
await students.save(science);
// @ts-expect-error -- another model's entity
await students.delete(jones);
// @ts-expect-error -- no such key
await students.findOrCreate({ nick: 'A' });
// @ts-expect-error -- no such key, beside a right one
await students.findOrCreate({ name: 'Ada', nick: 'A' });
// @ts-expect-error -- name is in neither argument
await students.findOrCreate({ age: 3 });
// @ts-expect-error -- wrong value type
await students.findOrCreate({ name: 3 });
// @ts-expect-error -- no such key
await students.upsertMany([{ name: 'Ada' }], { on: ['nick'] });
// @ts-expect-error -- only a chain says that all are meant
await students.deleteAll();
// @ts-expect-error -- not a model
graph.repository(Date);

const enrolments = graph.repository(Enrolment);
typeOf(enrolments.create(ada, science, { since: 2001 })).is<Enrolment>();
typeOf(enrolments.createMany([[ada, science.id, { since: 2001 }]])).is<Enrolment[]>();
typeOf(enrolments.findOrCreate(ada, science, { since: 2001 })).is<Found<Enrolment>>();
typeOf(enrolments.where({ since: gte(2000), startId: 1 }).pluck('endId')).is<number[]>();
await enrolments.createMany([ada].map((student) => [student, science, { since: 2001 }]));
const rows = [ada].map((student) => [student, science, { since: 2001 }] as const);
await enrolments.createMany(rows);
// @ts-expect-error -- the ends are the wrong way round
await enrolments.create(science, ada, { since: 2001 });
// @ts-expect-error -- since is required
await enrolments.create(ada, science);
// @ts-expect-error -- the ends cannot change
await enrolments.update(1, { startId: 2 });

@RepositoryOf(Student)
class Students extends Repository<Student> {
  adults() {
    return this.where({ age: gte(18) });
  }
  subjects() {
    return this.all().lessons.pluck('subject');
  }
  taught() {
    return this.hop('lessons').teachers;
  }
  async enrol(name: string) {
    const student = await this.create({ name });
    await student.lessons.add(await this.graph.repository(Lesson).get(1), { since: 1 });
    return student;
  }
}
const custom = graph.repository(Students);
typeOf(custom.adults().lessons.toArray()).is<Lesson[]>();
typeOf(custom.subjects()).is<string[]>();
typeOf(custom.taught().pluck('name')).is<string[]>();
typeOf(custom.enrol('Ada')).is<Student>();
typeOf(custom.lessons.first()).is<Lesson | null>();
export const asItsClass: Students = custom;
export const asRepository: Repository<Student> = students;
// @ts-expect-error -- no such association
void custom.teachers;

export function findOne<E extends NodeEntity>(repository: Repository<E>, filter: Filter<E>) {
  return repository.findBy(filter);
}
typeOf(findOne(students, { name: 'Ada' })).is<Student | null>();
export function repositoryOf<E extends NodeEntity>(model: new () => E): Promise<E> {
  return graph.repository(model).get(1);
}
export async function rename(values: Values<Student>, changes: Changes<Student>) {
  return students.update(await students.create(values), changes);
}
