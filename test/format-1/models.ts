import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { Default, Json, Many, One } from 'kithgraph';

// The models of graph.sql, with every kind of declaration. They stay as they are, as it does.

export class Address {
  city!: string;
}

@Node({ uniqueKeys: [['city', 'number']] })
export class Studio extends NodeEntity {
  @Property('string') city!: string;
  @Property('integer') number!: number;
  @HasMany(() => Film, { origin: 'studio', onDelete: 'restrict' }) films!: Many<Film>;
}

@Node()
export class Person extends NodeEntity {
  @Property('string', { unique: true, search: 'exact' }) name!: string;
  @Property('date', { nullable: true, index: true }) born!: Date | null;
  @Property('json', { nullable: true, class: () => Address }) address!: Address | null;
  @HasMany(() => Person, { type: 'KNOWS', direction: 'both', unique: true }) knows!: Many<Person>;
}

@Node()
export class Actor extends Person {
  @HasMany(() => Film, { via: () => Role }) films!: Many<Film, Role>;
}

@Node({ indexes: [['rating', 'colour']] })
export class Film extends NodeEntity {
  @Property('string', { search: { analyzer: 'english' } }) title!: string;
  @Property('float') rating!: number;
  @Property('boolean', { name: 'in_colour', default: true }) colour!: Default<boolean>;
  @Property('bigint', { nullable: true, index: true }) gross!: bigint | null;
  @Property('string', { array: true, index: true }) genres!: string[];
  @Property('json', { nullable: true }) awards!: Json;
  @Property('integer', { version: true }) version!: Default<number>;
  @Property('date', { timestamp: 'created' }) createdAt!: Default<Date>;
  @Property('date', { timestamp: 'updated' }) updatedAt!: Default<Date>;
  @HasOne(() => Studio, { type: 'MADE_AT' }) studio!: One<Studio>;
  @HasMany(() => Poster, { type: 'SHOWN_ON', onDelete: 'cascade' }) posters!: Many<Poster>;
}

@Node()
export class Poster extends NodeEntity {}

@Relationship({ type: 'ACTED_IN', from: () => Actor, to: () => Film, unique: true })
export class Role extends RelationshipEntity<Actor, Film> {
  @Property('string', { search: 'fulltext' }) part!: string;
  @Property('integer', { index: true }) cost!: number;
}

export const models = [Studio, Person, Actor, Film, Poster, Role];
