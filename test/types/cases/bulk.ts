import type { BulkCounts, BulkProgress } from 'kithgraph';
import { Enrolment, Lesson, Student } from '../../support/school.js';
import { ada, graph, science, signal, typeOf } from './given.js';

typeOf(graph.bulk(() => {}, { signal })).is<BulkCounts>();
await graph.bulk(() => {}, { onProgress: (progress) => typeOf(progress).is<BulkProgress>() });

await graph.bulk(async (load) => {
  typeOf(load.node('Actor', { name: 'Ada' }, { key: 'name' })).is<number>();
  typeOf(load.node(Student, { name: 'Ada' }, { key: ['name', 'age'] })).is<number>();
  await load.relationship(await load.node(['A', 'B']), 'KNOWS', ada);
  await load.relationship(ada, Enrolment, 7, { since: 2001 });

  // @ts-expect-error -- name is required
  await load.node(Student, { age: 3 });
  // @ts-expect-error -- subject is required
  await load.node(Lesson);
  // @ts-expect-error -- no such property
  await load.node(Student, { name: 'Ada' }, { key: 'nick' });
  // @ts-expect-error -- since is required
  await load.relationship(ada, Enrolment, science);
  // @ts-expect-error -- the ends are the wrong way round
  await load.relationship(science, Enrolment, ada, { since: 2001 });
  // @ts-expect-error -- a node class is no relationship
  await load.relationship(ada, Lesson, science);
});
