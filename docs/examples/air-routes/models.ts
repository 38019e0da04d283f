import { HasMany, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { Many } from 'kithgraph';

/** What every row of the nodes file has. Each subclass adds its own label to this one. */
@Node()
export abstract class Entry extends NodeEntity {
  @Property('string', { index: true }) code!: string;
  @Property('string') description!: string;
}

/** Says which release of the data set this is. */
@Node()
export class Version extends Entry {}

@Node()
export class Airport extends Entry {
  @Property('string') city!: string;
  @Property('integer') runways!: number;
  @HasMany(() => Airport, { via: () => Route }) routes!: Many<Airport, Route>;
  @HasMany(() => Airport, { origin: 'routes' }) arrivals!: Many<Airport, Route>;
  @HasMany(() => Area, { origin: 'airports' }) areas!: Many<Area, Contains>;
}

@Node()
export abstract class Area extends Entry {
  @HasMany(() => Airport, { via: () => Contains }) airports!: Many<Airport, Contains>;
}

@Node()
export class Country extends Area {}

@Node()
export class Continent extends Area {}

@Relationship({ type: 'ROUTE', from: () => Airport, to: () => Airport })
export class Route extends RelationshipEntity<Airport, Airport> {
  /** In miles. */
  @Property('integer') dist!: number;
}

@Relationship({ type: 'CONTAINS', from: () => Area, to: () => Airport })
export class Contains extends RelationshipEntity<Area, Airport> {}

export const models = [Version, Airport, Country, Continent, Route, Contains];
