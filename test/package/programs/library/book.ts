import { HasOne, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { One } from 'kithgraph';
import { Author } from './author.js';

@Node()
export class Book extends NodeEntity {
  @Property('string') title!: string;
  @HasOne(() => Author, { origin: 'books' }) author!: One<Author, Wrote>;
}

@Relationship({ type: 'WROTE', from: () => Author, to: () => Book })
export class Wrote extends RelationshipEntity<Author, Book> {
  @Property('integer') year!: number;
}
