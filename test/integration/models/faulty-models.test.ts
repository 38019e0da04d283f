import {
  AfterLoad,
  BeforeCreate,
  connect,
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

type Members = Record<string, (prototype: object, name: string) => void>;
type Base = abstract new () => object;

/** Decorates a class by hand, as no compiler would allow these. */
function model(members: Members = {}, options = {}, base: Base = NodeEntity, name = 'Bad') {
  const target = Object.defineProperty(class extends base {}, 'name', { value: name });
  for (const [member, decorate] of Object.entries(members)) decorate(target.prototype, member);
  return Node(options)(target);
}

const property = (type: unknown, options?: object) => Property(type as never, options);
const withX = (type: unknown, options?: object) => () => model({ x: property(type, options) });
const linking = (target: unknown, options: object) => () =>
  model({ x: HasMany(target as never, options) });

@Node()
class Other extends NodeEntity {
  @Property('string') name!: string;
  @HasOne(() => Other, { type: 'NEXT', onDelete: 'cascade' }) next!: unknown;
  @HasMany(() => Other, { origin: 'next' }) previous!: unknown;
}

@Relationship({ from: () => Other, to: () => Other })
class Edge extends RelationshipEntity {}

const other = () => Other;
const overriding = (members: Members) => () => model(members, {}, Other);

const FAULTS: [said: string, make: () => unknown][] = [
  ['A model must be a class, not undefined', () => undefined],
  ['Plain is not a model. Decorate it', () => class Plain extends NodeEntity {}],
  ['Heir is not a model. Decorate it', () => class Heir extends Other {}],
  ['Bad must extend NodeEntity', () => model({}, {}, class {})],
  ['Bad must extend NodeEntity', () => model({}, {}, Edge)],
  ['Bad has the unknown option "lable". The options are label', () => model({}, { lable: 'a' })],
  ['Bad needs an object of options, not a string', () => model({}, 'Bad')],
  ['Bad has a label that must not be empty', () => model({}, { label: '' })],
  ['Bad has a label that holds the character U+0000', () => model({}, { label: '\0' })],
  ['Bad has a key with "y", which is not a stored', () => model({}, { uniqueKeys: [['y']] })],
  ['Bad needs lists of property names', () => model({}, { indexes: ['x'] })],
  [
    'Two classes, Bad and Other, have the label "Other"',
    () => model({ x: HasMany(other, { type: 'T' }) }, { label: 'Other' }),
  ],
  ['Bad has @Node with no parentheses', () => Node(class Bad {} as never)],
  ['@Property on x has no parentheses', () => model({ x: Property as never })],
  ['@BeforeCreate on x has no parentheses', () => model({ x: BeforeCreate })],
  ['needs a public member of the instance', () => Property('string')(Other, 'x')],
  ['needs a public member of the instance', () => Property('string')(Other.prototype, Symbol())],

  [
    "Bad.x has a type that cannot be told from the class. Name it, as in @Property('string')",
    withX(undefined),
  ],
  ['Bad.x has the unknown type "text". The types are string', withX('text')],
  ['Bad.x has the unknown option "optional"', withX('string', { optional: true })],
  ['Bad.x has a string as its option unique. Give it a boolean', withX('string', { unique: 'y' })],
  ['Bad.x has a default that must be a safe integer', withX('integer', { default: 'a' })],
  ['Bad.x has a default that must be one of "a"', withX('string', { enum: ['a'], default: 'b' })],
  ['Bad.x defaults to null, so it must be nullable', withX('string', { default: null })],
  ['Bad.x has an enum that is empty, or', withX('string', { enum: [1] })],
  ['Bad.x has a transformer without both', withX('string', { transformer: { to: String } })],
  ['Bad.x has a class, which only a json property', withX('string', { class: other })],
  ['Bad.x must name a class by a function', withX('json', { class: class Address {} })],
  ['Bad.x is a version, and so must be an integer', withX('date', { version: true })],
  ['Bad.x is a timestamp, and so must be a date', withX('string', { timestamp: 'created' })],
  ['Bad.x needs created or updated', withX('date', { timestamp: 'deleted' })],
  ['Bad.id has a reserved name. Rename it', () => model({ id: property('string') })],
  ['Bad.endId has a reserved name', () => model({ endId: property('integer') })],
  [
    'Bad.y shares the key "x" with x',
    () => model({ x: property('string'), y: property('string', { name: 'x' }) }),
  ],
  [
    'Bad.x is a method or a getter',
    () =>
      model(
        { x: property('string') },
        {},
        class extends NodeEntity {
          get x() {
            return '';
          }
        },
      ),
  ],
  [
    'Bad.name differs in type or stored key from Other.name',
    overriding({ name: property('json') }),
  ],

  ['Bad.x needs exactly one of the options type, via and origin', linking(other, {})],
  ['Bad.x needs exactly one', linking(other, { type: 'T', via: () => Edge })],
  ['Bad.x must name a class by a function', linking(Other, { type: 'T' })],
  ['Bad.x names undefined, which is no model', linking(() => undefined, { type: 'T' })],
  ['Bad.x names an empty list', linking(() => [], { type: 'T' })],
  [
    'Bad.x names a class that cannot be read yet',
    linking(() => JSON.parse('') as unknown, { type: 'T' }),
  ],
  ['Bad.x leads to Edge, which is not a @Node class', linking(() => Edge, { type: 'T' })],
  ['Bad.x needs a @Relationship class as via', linking(other, { via: other })],
  ['Bad.x does not fit Edge, which runs from Other to Other', linking(other, { via: () => Edge })],
  [
    'Bad.x has the direction "up". Use out, in or both',
    linking(other, { type: 'T', direction: 'up' }),
  ],
  [
    'Bad.x has the onDelete "nullify". Use unlink',
    linking(other, { type: 'T', onDelete: 'nullify' }),
  ],
  ["but Other's associations are: next, previous", linking(other, { origin: 'nxt' })],
  ['Other.next, which does not lead to Bad', linking(other, { origin: 'next' })],
  ['Other.previous, which has an origin itself', linking(other, { origin: 'previous' })],
  [
    'Bad.x is not the reverse of its origin',
    overriding({ x: HasMany(other, { origin: 'next', direction: 'out' }) }),
  ],
  [
    "Bad.x is a has-one, which cannot have the direction 'both'",
    () => model({ x: HasOne(other, { type: 'T', direction: 'both' }) }),
  ],
  [
    'Bad.then would make await take it for a promise',
    () => model({ then: HasMany(other, { type: 'T' }) }),
  ],
  [
    'Bad.name is a property and an association',
    overriding({ name: HasMany(other, { type: 'T' }) }),
  ],
  [
    'Bad.next differs in its onDelete from Other.next',
    overriding({ next: HasOne(other, { type: 'NEXT' }) }),
  ],
  ['Bad.next differs in its decorator', overriding({ next: HasMany(other, { type: 'NEXT' }) })],
  ['Bad.next differs in its type', overriding({ next: HasOne(other, { type: 'T' }) })],
  [
    'Bad.y has the same links as x, but another onDelete',
    () =>
      model({
        x: HasMany(other, { type: 'T', onDelete: 'cascade' }),
        y: HasMany(other, { type: 'T', onDelete: 'restrict' }),
      }),
  ],
  ['Bad.x is a hook, and so must be a method', () => model({ x: BeforeCreate() as never })],
];

test.each(FAULTS)('refuses before connecting: %s', async (said, make) => {
  // The URL would be refused too, were it ever looked at.
  await refused(() => connect({ url: 'none', models: [make() as Base] }), 'INVALID_MODEL', said);
});

test('a relationship class cannot have an association', async () => {
  @Relationship()
  class Bad extends RelationshipEntity {
    @HasMany(other, { type: 'T' }) x!: unknown;
  }
  await refused(openGraph([Bad]), 'INVALID_MODEL', 'Bad.x is an association');
});

test('@AfterLoad cannot be async', async () => {
  @Node()
  class Bad extends NodeEntity {
    @AfterLoad() async x() {}
  }
  await refused(openGraph([Bad]), 'INVALID_MODEL', 'Make it synchronous');
});

test('a constructor that needs arguments is reported when it is first called', async () => {
  @Node()
  class Bad extends NodeEntity {
    constructor(name: string) {
      super();
      name.trim();
    }
  }
  const graph = await openGraph([Bad]);
  await refused(graph.repository(Bad).create(), 'INVALID_MODEL', 'needs no arguments');
  await refused(() => graph.repository(Other), 'INVALID_MODEL', "Add it to connect()'s models");
});

test('classes minified to one name stay apart, and clash only by label', async () => {
  const minified = (member: string, options: object) =>
    model({ [member]: property('string') }, options, NodeEntity, 'e') as typeof Other;
  const [a, b] = [minified('a', { label: 'A' }), minified('b', { label: 'B' })];
  const graph = await openGraph([a, b]);
  expect(await graph.repository(a).create({ a: 'x' } as never)).toEqual({ id: 1, a: 'x' });
  expect(await graph.repository(b).create({ b: 'y' } as never)).toEqual({ id: 2, b: 'y' });
  await refused(openGraph([minified('a', {}), minified('b', {})]), 'INVALID_MODEL', 'minified');
});
