import { Exclude } from 'class-transformer';
import { IsEmail, Length } from 'class-validator';
import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { Default, Many, One } from 'kithgraph';

@Node()
export class Member extends NodeEntity {
  @Length(2, 30)
  @Property('string', { unique: true })
  handle!: string;

  /** Taken from a request, and never sent in a response. */
  @Exclude({ toPlainOnly: true })
  @IsEmail()
  @Property('string', { unique: true })
  email!: string;

  @HasMany(() => Member, { via: () => Follow }) following!: Many<Member, Follow>;
  @HasMany(() => Member, { origin: 'following' }) followers!: Many<Member, Follow>;
  @HasMany(() => Note, { origin: 'author', onDelete: 'cascade' }) notes!: Many<Note>;
}

@Node()
export class Note extends NodeEntity {
  @Length(1, 280)
  @Property('string')
  text!: string;

  @Property('integer', { version: true }) version!: Default<number>;
  @Property('date', { timestamp: 'created' }) createdAt!: Default<Date>;
  @HasOne(() => Member, { type: 'WRITTEN_BY' }) author!: One<Member>;
  @HasMany(() => Member, { type: 'MENTIONS', unique: true }) mentions!: Many<Member>;
}

@Relationship({ type: 'FOLLOWS', from: () => Member, to: () => Member, unique: true })
export class Follow extends RelationshipEntity<Member, Member> {
  @Property('date', { timestamp: 'created' }) since!: Default<Date>;
}

export const models = [Member, Note, Follow];
