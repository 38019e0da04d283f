import type { ConnectOptions, Graph } from 'kithgraph';
import { afterAll } from 'vitest';
import { connectBare, discard, type TestGraph } from './graphs.js';
import { Enrolment, Lesson, School, Student, Teacher } from './school.js';

/** A migrated graph for all the tests of a file. Await it at the top of the file. */
export async function graphForFile(
  models: ConnectOptions['models'],
  options: ConnectOptions = {},
): Promise<TestGraph> {
  const graph = await connectBare({ models, ...options });
  afterAll(() => discard(graph));
  await graph.migrate();
  return graph;
}

/**
 * A small school, with ids in the order shown.
 *
 * ```
 * Ada 21   science 2001, science 2002, maths 2003   science   Mr Jones, Mr Rogers
 * Bob 21   science 2001, art 2004                   maths     Mr Jones
 * Cy  19   maths 2002                               art       Ms Hall
 * Di  -    nothing
 *
 * Friends: Ada - Bob - Cy. Ada and Bob attend Hilltop.
 * ```
 */
export async function fillCampus(graph: Graph) {
  const students = graph.repository(Student);
  const lessons = graph.repository(Lesson);
  const teachers = graph.repository(Teacher);
  const ada = await students.create({ name: 'Ada', age: 21 });
  const bob = await students.create({ name: 'Bob', age: 21 });
  const cy = await students.create({ name: 'Cy', age: 19 });
  const di = await students.create({ name: 'Di' });
  const science = await lessons.create({ subject: 'science' });
  const maths = await lessons.create({ subject: 'maths' });
  const art = await lessons.create({ subject: 'art' });
  const jones = await teachers.create({ name: 'Mr Jones' });
  const rogers = await teachers.create({ name: 'Mr Rogers' });
  const hall = await teachers.create({ name: 'Ms Hall' });
  const hilltop = await graph.repository(School).create({ name: 'Hilltop' });
  const enrolments = graph.repository(Enrolment);
  await enrolments.createMany([
    [ada, science, { since: 2001 }],
    [ada, science, { since: 2002 }],
    [ada, maths, { since: 2003 }],
    [bob, science, { since: 2001 }],
    [bob, art, { since: 2004 }],
    [cy, maths, { since: 2002 }],
  ]);
  await jones.lessons.set([science, maths]);
  await rogers.lessons.add(science);
  await hall.lessons.add(art);
  await bob.friends.add(cy);
  await ada.friends.add(bob);
  await hilltop.students.set([ada, bob]);
  const repositories = { students, lessons, teachers, enrolments };
  return { ...repositories, ada, bob, cy, di, science, maths, art, jones, rogers, hall, hilltop };
}

/** The names or subjects of some entities, in their order. */
export function names(entities: readonly ({ name: string } | { subject: string })[]): string[] {
  return entities.map((it) => ('name' in it ? it.name : it.subject));
}

/** The same for a chain whose order is not defined. */
export async function sortedNames(chain: {
  toArray(): Promise<({ name: string } | { subject: string })[]>;
}): Promise<string[]> {
  return names(await chain.toArray()).sort();
}
