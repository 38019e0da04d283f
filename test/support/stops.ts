import { HasMany, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { ConnectOptions, Many } from 'kithgraph';
import { openGraph } from './graphs.js';

@Node()
export class Stop extends NodeEntity {
  @Property('string') name!: string;
  @HasMany(() => Stop, { via: () => Leg }) next!: Many<Stop, Leg>;
  @HasMany(() => Stop, { origin: 'next' }) previous!: Many<Stop, Leg>;
  @HasMany(() => Stop, { via: () => Leg, direction: 'both' }) near!: Many<Stop, Leg>;
  @HasMany(() => Hub, { via: () => Leg }) hubs!: Many<Hub, Leg>;
}

@Node()
export class Hub extends Stop {}

@Relationship({ type: 'LEG' })
export class Leg extends RelationshipEntity<Stop, Stop> {
  @Property('float', { nullable: true }) cost!: number | null;
  @Property('string', { nullable: true }) line!: string | null;
}

type Named = Record<'a' | 'b' | 'c' | 'd' | 'e' | 'A' | 'B' | 'C', Stop>;

/** A graph for one test, drawn as `'a->b, b-2.5->C'`: a number is a cost, and a capital a hub. */
export async function drawn(picture: string, options?: ConnectOptions) {
  const graph = await openGraph([Stop, Hub, Leg], options);
  const legs = Array.from(picture.matchAll(/(\w+)(?:-(-?[\d.]+))?->(\w+)/g), (match) => {
    return { from: match[1]!, to: match[3]!, cost: match[2] === undefined ? null : +match[2] };
  });
  const all = [...new Set(legs.flatMap(({ from, to }) => [from, to]))].map((name) => ({ name }));
  const isHub = ({ name }: { name: string }) => /^[A-Z]/.test(name);
  const stops = graph.repository(Stop);
  const created = [
    ...(await stops.createMany(all.filter((it) => !isHub(it)))),
    ...(await graph.repository(Hub).createMany(all.filter(isHub))),
  ];
  const byName = Object.fromEntries(created.map((stop) => [stop.name, stop]));
  await graph
    .repository(Leg)
    .createMany(legs.map(({ from, to, cost }) => [byName[from]!, byName[to]!, { cost }]));
  return { ...(byName as Named), graph, stops };
}
