// With `declaration`, as Nest projects have, the compiler must be able to name each of these types.
import * as kithgraph from 'kithgraph';
import { and, at, between, contains, gte, increment, not, oneOf, or, some } from 'kithgraph';
import { testGraphs } from 'kithgraph/testing';
import { Author, Authors } from './author.js';
import { Wrote } from './book.js';

export const graph = await kithgraph.connect();
export const graphs = await testGraphs();
export const { nodes, relationships, kysely } = graph;
export const plan = await graph.migrate();

export const authors = graph.repository(Author);
export const custom = graph.repository(Authors);
export const links = graph.repository(Wrote);
export const found = await authors.findOrCreate({ name: 'Ann' });
export const { books, active } = found.entity;

export const all = authors.all();
export const hop = authors.books.author;
export const aliased = books.as('book', 'link').author.as('author');
export const ended = aliased.distinct();
export const page = await books.page({ size: 1 });
export const paths = await books.paths();
export const rels = await aliased.withRels({ of: 'book' });
export const statement = books.toSql();
export const untyped = await nodes.create(['Thing']);
export const { properties } = untyped;

export const operators = [gte(1), between(1, 2), oneOf(['a']), not('a'), kithgraph.absent()];
export const inside = [kithgraph.startsWith('a'), contains('a'), some(1), at('a', 1)];
export const filter = or({ name: 'Ann' }, and({ born: gte(1) }, { active: true }));
export const values = [increment(1), kithgraph.float(1)];

export class Shelf extends kithgraph.NodeMixin(class {}) {}
export class Holds extends kithgraph.RelationshipMixin(class {}) {}

export const Name = () => kithgraph.Property('string');
export const decorators = [kithgraph.Node(), kithgraph.AfterLoad()];
export const issues = (error: kithgraph.ValidationError) => error.issues;
