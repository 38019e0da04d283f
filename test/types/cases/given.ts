import type { Graph, RepositoryFor } from 'kithgraph';
import type { Lesson, School, Student, Teacher } from '../../support/school.js';

export declare const graph: Graph;
export declare const students: RepositoryFor<Student>;
export declare const ada: Student;
export declare const science: Lesson;
export declare const jones: Teacher;
export declare const school: School;
export declare const signal: AbortSignal;

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(x).is<T>()` compiles only if `x`, once awaited, has exactly the type `T`. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...wrong: Same<Awaited<Actual>, Expected> extends true ? [] : [never]): void;
};

typeOf(ada.age).is<number | null>();
// @ts-expect-error -- a narrower type is not the same
typeOf(ada.age).is<number>();
// @ts-expect-error -- nor is any
typeOf(JSON.parse('1')).is<number>();
