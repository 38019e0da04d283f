import { HasMany, Node, NodeEntity, Property, type Chain, type Many } from 'kithgraph';

@Node()
export class Actor extends NodeEntity {
  /** What the file tells actors apart by: an id, or else the name. */
  @Property('string', { unique: true }) code!: string;
  @Property('string', { index: true }) name!: string;
  @HasMany(() => Film, { type: 'ACTED_IN' }) films!: Many<Film>;
}

@Node()
export class Film extends NodeEntity {
  @Property('string', { unique: true }) code!: string;
  @Property('string') name!: string;
  @HasMany(() => Actor, { origin: 'films' }) actors!: Many<Actor>;
}

/** A custom step, from actors to the others in their films. */
export const costars = (actors: Chain<Actor>) =>
  actors.as('self').films.actors.except('self').distinct();
