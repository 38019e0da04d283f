import { cypher, Query, Repository, RepositoryOf } from 'kithgraph';
import type { CypherBuilder, GraphNode, GraphRelationship, Path, PropertyValue } from 'kithgraph';
import { Enrolment, Lesson, Student } from '../../support/school.js';
import { ada, graph, typeOf } from './given.js';

declare function rowOf<R>(query: CypherBuilder<R>): R;

const me = cypher.node(Student, { name: 'Ada' }).as('me');
const lesson = cypher.node(Lesson);
const enrolment = cypher.relationship(Enrolment);
const anyone = cypher.node();
const link = cypher.relationship(['A', 'B']);
const path = me.out(enrolment, lesson).in(link, anyone);

const { rows } = await graph.query(
  cypher.match(path).return({ me, name: me.get('name'), age: me.get('age'), enrolment, anyone }),
);
typeOf(rows).is<
  { me: Student; name: string; age: number | null; enrolment: Enrolment; anyone: GraphNode }[]
>();

const lists = cypher.return({
  path,
  links: path.relationships(),
  ages: path.nodes().extract((it) => it.get('age')),
  subjects: lesson.get('subject').collect(),
  run: enrolment.hops({ max: 3 }),
  size: path.length(),
  type: link.type(),
  count: cypher.count(),
});
typeOf(rowOf(lists)).is<{
  path: Path;
  links: GraphRelationship[];
  ages: PropertyValue[];
  subjects: string[];
  run: Enrolment[];
  size: number;
  type: string;
  count: number;
}>();

const maybe = lesson.optional();
const optional = cypher.return({ maybe, subject: maybe.get('subject'), id: maybe.id() });
typeOf(rowOf(optional)).is<{
  maybe: Lesson | null;
  subject: string | null;
  id: number | null;
}>();

cypher.where(me.get('age').gt(enrolment.get('since')).and(me.ne(ada), me.out(lesson)));
cypher.where(anyone.get('age').gt(30)).whereNot(anyone.get('active')).where(me.eq(anyone));
cypher.where(me.get('age').eq(anyone.get('age'))).where(anyone.get('name').startsWith('A'));
cypher.where(me.get('age').oneOf([1, 2])).where(cypher.value(3).lt(4));
cypher.set(me, { age: null, name: lesson.get('subject') }).set(me, { age: me.get('age').plus(1) });
cypher.set(anyone, { anything: [1, 2], gone: null, copy: me.get('name') });
cypher.foreach(path.nodes(), (it) => cypher.set(it, { marked: true }));
cypher.return({ sum: anyone.get('age').sum(), mean: me.get('age').avg() });

// @ts-expect-error: not a property
me.get('nmae');
// @ts-expect-error: an association
me.get('friends');
// @ts-expect-error: a number is not compared with text
me.get('age').gt('30');
// @ts-expect-error: nor with a term for text
me.get('age').gt(me.get('name'));
// @ts-expect-error: nothing equals null
me.get('age').eq(null);
// @ts-expect-error: a number is not text
me.get('age').startsWith('3');
// @ts-expect-error: text has no sum
me.get('name').sum();
// @ts-expect-error: a node has no type
me.type();
// @ts-expect-error: a node is not a list
me.all(() => me.isNull());
// @ts-expect-error: text is not a test
cypher.where(me.get('name'));
// @ts-expect-error: not nullable
cypher.set(me, { name: null });
// @ts-expect-error: not a property
cypher.node(Student, { subject: 'x' });
// @ts-expect-error: a relationship is not a pattern
cypher.match(enrolment);
// @ts-expect-error: a column is a term
cypher.return({ name: 'Ada' });
// @ts-expect-error: the sides of a union differ
cypher.return({ it: me }).union(cypher.return({ it: lesson }));

@RepositoryOf(Student)
class Students extends Repository<Student> {
  @Query('MATCH (s:Student {name: $name}) RETURN s', { first: true })
  named!: (parameters: { name: string }) => Promise<Student | null>;
}
typeOf(await graph.repository(Students).named({ name: 'Ada' })).is<Student | null>();
