// Builds a small school, and asks it some questions. It uses DATABASE_URL, or else the embedded
// database in the folder .kithgraph.
import { connect, gte } from 'kithgraph';
import { Enrolment, Lesson, schoolModels, Student } from './school.js';

const graph = await connect({ models: schoolModels, schema: 'first_graph' });
await graph.migrate();
const students = graph.repository(Student);

if (await students.isEmpty()) {
  await graph.transaction(async () => {
    const ada = await students.create({ name: 'Ada', age: 21 });
    const bo = await ada.friends.create({ name: 'Bo', age: 17 });
    const cy = await bo.friends.create({ name: 'Cy', age: 34 });
    const science = await graph.repository(Lesson).create({ subject: 'Science' });
    await science.teachers.create({ name: 'Ms Jones' });
    await graph.repository(Enrolment).createMany([
      [ada, science, { since: 2021 }],
      [cy, science, { since: 2024 }],
    ]);
  });
}

const ada = await students.findBy({ name: 'Ada' });
const cy = await students.findBy({ name: 'Cy' });
if (ada === null || cy === null) throw new Error('The schema first_graph holds other students.');

console.log("Ada's teachers:", await ada.lessons.teachers.pluck('name'));
console.log("Ada's classmates:", await ada.lessons.students.except(ada).pluck('name'));

const near = ada.friends.hops({ max: 2 }).distinct();
console.log('Adults within two friends of Ada:', await near.where({ age: gte(18) }).pluck('name'));

const path = await ada.friends.shortestPathTo(cy);
console.log('From Ada to Cy:', path?.nodes.map((student) => student.name).join(' -> '));

await graph.close();
