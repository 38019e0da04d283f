import {
  BeforeCreate,
  HasMany,
  Node,
  NodeEntity,
  Property,
  Repository,
  RepositoryOf,
} from 'kithgraph';
import type { Default, Many } from 'kithgraph';
import { Book, Wrote } from './book.js';

@Node()
export class Author extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer', { nullable: true }) born!: number | null;
  @Property('boolean', { default: true }) active!: Default<boolean>;
  @HasMany(() => Book, { via: () => Wrote }) books!: Many<Book, Wrote>;

  @BeforeCreate()
  trimName(): void {
    this.name = this.name.trim();
  }
}

@RepositoryOf(Author)
export class Authors extends Repository<Author> {
  published() {
    return this.whereHas('books');
  }
}
