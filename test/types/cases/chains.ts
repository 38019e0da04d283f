import type { Chain, GraphRelationship, Page, Path, WeightedPath } from 'kithgraph';
import type { Enrolment, Lesson, School, Student, Teacher } from '../../support/school.js';
import { ada, jones, school, science, signal, students, typeOf } from './given.js';

typeOf(ada.lessons.count({ distinct: true, signal })).is<number>();
typeOf(ada.lessons.teachers.toArray()).is<Teacher[]>();
typeOf(ada.lessons.students.friends.school.students.first()).is<Student | null>();
typeOf(students.hop('lessons').rels()).is<Enrolment[]>();
typeOf(ada.friends.rels()).is<GraphRelationship[]>();
typeOf(ada.lessons.withRels()).is<{ node: Lesson; relationship: Enrolment }[]>();
typeOf(ada.lessons.firstRelTo(science)).is<Enrolment | null>();
typeOf(ada.lessons.matchTo(science).teachers.relsTo(jones)).is<GraphRelationship[]>();
typeOf(ada.friends.hops({ min: 1, max: 3 }).distinct().toArray()).is<Student[]>();
typeOf(ada.friends.hops(3).pluck('age')).is<(number | null)[]>();
typeOf(students.groupCount('name')).is<Map<string, number>>();
typeOf(students.sample()).is<Student | null>();
typeOf(students.sample(2)).is<Student[]>();
typeOf(students.orderBy('age', 'desc').page({ size: 2, after: null })).is<Page<Student>>();
typeOf(students.sum('age')).is<number>();
typeOf(students.max('name')).is<string | null>();
typeOf(students.average('age')).is<number | null>();
typeOf(ada.lessons.teachers.exists({ name: 'Rogers' })).is<boolean>();
typeOf(ada.lessons.teachers.deleteAll()).is<number>();
typeOf(ada.friends.shortestPathTo(ada)).is<Path<Student, GraphRelationship> | null>();
typeOf(ada.lessons.cheapestPathTo(science, 'since')).is<WeightedPath<Lesson, Enrolment> | null>();
for await (const lesson of ada.lessons) typeOf(lesson).is<Lesson>();
await Promise.all([ada.lessons.exists(), ada.lessons.exists(1), ada.lessons.exists(science)]);
students.matchTo([ada, 1]).matchTo(null).except([ada]).except(ada.friends).offset(1).limit(1);
students.whereHas('lessons', { subject: 'a' }).whereHasNo('school');
students.as('s').whereHas('friends', (all) => all.friends.except('s'));
ada.friends.whereRel({ anything: 1 });

// @ts-expect-error -- no such association
void ada.lessons.friends;
// @ts-expect-error -- a property is no association
ada.lessons.subject.count();
// @ts-expect-error -- a has-one is a chain, not its node
await students.get(ada.school.id);
// @ts-expect-error -- no such association
students.hop('teachers');
// @ts-expect-error -- a property is no association
students.whereHas('name');
// @ts-expect-error -- the filter is on the lesson
students.whereHas('lessons', { name: 'a' });
// @ts-expect-error -- no such property
ada.lessons.orderBy('name');
// @ts-expect-error -- an association is no property
await students.pluck('lessons');
// @ts-expect-error -- text has no sum
await students.sum('name');
// @ts-expect-error -- no such property of the relationship
ada.lessons.whereRel({ until: 1 });
// @ts-expect-error -- no such cost
await ada.lessons.cheapestPathTo(science, 'subject');
// @ts-expect-error -- a lesson is no teacher
await ada.lessons.teachers.includes(science);
// @ts-expect-error -- a lesson is no student
students.except(science);
// @ts-expect-error -- a lesson is no student
students.matchTo(science);
// @ts-expect-error -- wrong value type
await ada.lessons.updateAll({ subject: 1 });

// Aliases
const aliased = ada.lessons.as('l', 'r').whereRel({ since: 2001 }).teachers;
typeOf(aliased.toArray({ of: 'l' })).is<Lesson[]>();
typeOf(aliased.first({ of: 'r' })).is<Enrolment | null>();
typeOf(aliased.pluck('since', { of: 'r' })).is<number[]>();
typeOf(aliased.rels({ of: 'r' })).is<Enrolment[]>();
typeOf(aliased.groupCount('subject', { of: 'l' })).is<Map<string, number>>();
await aliased.includes(science, { of: 'l' });
await aliased.exists({ subject: 'a' }, { of: 'l' });
await aliased.updateAll({ since: 1 }, { of: 'r' });
await aliased.deleteAll({ of: 'r' });
await aliased.orderBy('subject', { of: 'l' }).orderBy('since', 'desc', { of: 'r' }).count();
// @ts-expect-error -- no such alias
await aliased.count({ of: 'x' });
// @ts-expect-error -- no such alias
await aliased.toArray({ of: 'x' });
// @ts-expect-error -- the chain has no alias
await ada.lessons.count({ of: 'l' });
// @ts-expect-error -- no such alias
aliased.except('x');
// @ts-expect-error -- distinct() ends aliases
await aliased.distinct().count({ of: 'l' });
// @ts-expect-error -- the alias is a lesson
await aliased.pluck('name', { of: 'l' });
// @ts-expect-error -- the alias is a lesson
await aliased.includes(jones, { of: 'l' });
// @ts-expect-error -- without `of`, it is about teachers
await aliased.includes(science);

// Associations
typeOf(ada.lessons.add(science, { since: 2001 })).is<Enrolment>();
typeOf(ada.friends.add(1)).is<GraphRelationship>();
typeOf(science.teachers.create({ name: 'Jones' })).is<Teacher>();
typeOf(ada.school.get()).is<School | null>();
typeOf(ada.lessons.loaded).is<Lesson[]>();
typeOf(ada.school.loaded).is<School | null>();
await Promise.all([ada.school.set(school), ada.school.set(null), ada.friends.set([ada, 1])]);
// @ts-expect-error -- since is required
await ada.lessons.add(science);
// @ts-expect-error -- a teacher is no lesson
await ada.lessons.add(jones, { since: 1 });
// @ts-expect-error -- a has-one takes one
await ada.school.set([school]);
// @ts-expect-error -- only an association itself links
await ada.lessons.teachers.add(jones);

// Preloading
students.with('lessons.teachers', 'friends', 'school.students.lessons');
students.with('friends.school', {
  lessons: (all) => all.orderBy('subject').limit(3).with('teachers'),
});
// @ts-expect-error -- no such association
students.with('teachers');
// @ts-expect-error -- no such association, further along
students.with('friends', 'lessons.friends');
// @ts-expect-error -- a property is no association
students.with('lessons.subject');
// @ts-expect-error -- no such association
students.with({ teachers: (all: Chain<Teacher>) => all });
// @ts-expect-error -- no such association, beside a right one
students.with({ lessons: (all) => all, teachers: (all: Chain<Teacher>) => all });
// @ts-expect-error -- the step must stay at lessons
students.with({ lessons: (all) => all.teachers });

// Custom steps
const classmates = (a: Chain<Student>) => a.as('self').lessons.students.except('self').distinct();
const taughtBy = (a: Chain<Student>): Chain<Teacher> => a.lessons.teachers;
typeOf(students.matchTo(ada).through(classmates).toArray()).is<Student[]>();
typeOf(students.through(taughtBy).lessons.toArray()).is<Lesson[]>();
typeOf(students.through((a) => a.lessons).rels()).is<Enrolment[]>();
typeOf(students.as('s').through(taughtBy).toArray({ of: 's' })).is<Student[]>();
typeOf(students.matchTo(ada).repeat(classmates, { max: 3 }).includes(ada)).is<boolean>();
classmates(ada.friends);
classmates(science.students);
classmates(students.as('s').friends);
classmates(students.all());
export const one: Chain<School> = ada.school;
export const keepsRelationship: Chain<Lesson, Enrolment> = ada.lessons;
export const firstTen = <N>(chain: Chain<N>): Chain<N> => chain.limit(10);
typeOf(firstTen(ada.lessons).teachers.toArray()).is<Teacher[]>();
typeOf(students.through(firstTen).toArray()).is<Student[]>();
// @ts-expect-error -- the step is for students
ada.lessons.through(classmates);
// @ts-expect-error -- the step is for students
classmates(ada.lessons);
// @ts-expect-error -- a repeated step ends where it began
students.repeat(taughtBy);
// @ts-expect-error -- a step's aliases are its own
await students.through((a) => a.as('s').lessons).count({ of: 's' });
