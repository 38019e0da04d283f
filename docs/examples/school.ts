import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { Many, One } from 'kithgraph';

@Node()
export class School extends NodeEntity {
  @Property('string') name!: string;
  @HasMany(() => Student, { origin: 'school' }) students!: Many<Student>;
}

@Node()
export class Student extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer', { nullable: true, index: true }) age!: number | null;
  @HasMany(() => Lesson, { via: () => Enrolment }) lessons!: Many<Lesson, Enrolment>;
  @HasMany(() => Student, { type: 'FRIEND', direction: 'both' }) friends!: Many<Student>;
  @HasOne(() => School, { type: 'ATTENDS' }) school!: One<School>;
}

@Node()
export class Lesson extends NodeEntity {
  @Property('string') subject!: string;
  @HasMany(() => Student, { origin: 'lessons' }) students!: Many<Student, Enrolment>;
  @HasMany(() => Teacher, { type: 'TEACHES', direction: 'in' }) teachers!: Many<Teacher>;
}

@Node()
export class Teacher extends NodeEntity {
  @Property('string') name!: string;
  @HasMany(() => Lesson, { origin: 'teachers' }) lessons!: Many<Lesson>;
}

@Relationship({ type: 'ENROLLED_IN', from: () => Student, to: () => Lesson })
export class Enrolment extends RelationshipEntity<Student, Lesson> {
  @Property('integer') since!: number;
}

export const schoolModels = [School, Student, Lesson, Teacher, Enrolment];
