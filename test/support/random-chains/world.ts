import fc from 'fast-check';
import { HasMany, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { Direction, Many } from 'kithgraph';
import { sql } from 'kysely';
import type { TestGraph } from '../graphs.js';

@Node()
export class Item extends NodeEntity {
  @Property('integer', { nullable: true, index: true }) rank!: number | null;
  @Property('string', { nullable: true }) tag!: string | null;
  @HasMany(() => Item, { via: () => Edge }) next!: Many<Item, Edge>;
  @HasMany(() => Item, { origin: 'next' }) previous!: Many<Item, Edge>;
  @HasMany(() => Item, { via: () => Edge, direction: 'both' }) near!: Many<Item, Edge>;
  @HasMany(() => Gem, { via: () => Edge, direction: 'both' }) gems!: Many<Gem, Edge>;
  @HasMany(() => Item, { type: 'OTHER', direction: 'both' }) others!: Many<Item>;
}

@Node()
export class Gem extends Item {}

@Relationship({ type: 'EDGE' })
export class Edge extends RelationshipEntity<Item, Item> {
  @Property('integer', { nullable: true }) weight!: number | null;
}

export const worldModels = [Item, Gem, Edge];

/** What each association of `Item` means, said again for the walk in memory. */
export const ROUTES = {
  next: { type: 'EDGE', direction: 'out', label: 'Item' },
  previous: { type: 'EDGE', direction: 'in', label: 'Item' },
  near: { type: 'EDGE', direction: 'both', label: 'Item' },
  gems: { type: 'EDGE', direction: 'both', label: 'Gem' },
  others: { type: 'OTHER', direction: 'both', label: 'Item' },
} satisfies Record<string, { type: string; direction: Direction; label: string }>;

export type RouteName = keyof typeof ROUTES;

export interface Point {
  readonly id: number;
  readonly labels: readonly string[];
  readonly rank: number | null;
  readonly tag: string | null;
}

export interface Line {
  readonly id: number;
  readonly type: string;
  readonly startId: number;
  readonly endId: number;
  readonly weight: number | null;
}

/** A small graph in memory. Node ids run from 1, and node 1 is always an `Item`. */
export interface World {
  readonly points: readonly Point[];
  readonly lines: readonly Line[];
}

/** `PROPERTY_SCALE=50` runs fifty times the cases, and `PROPERTY_SEED` runs other ones. */
export function runs(count: number): fc.Parameters<unknown> {
  const { PROPERTY_SCALE = 1, PROPERTY_SEED = 20_011 } = process.env;
  return { numRuns: count * Number(PROPERTY_SCALE), seed: Number(PROPERTY_SEED) };
}

export const upTo = (max: number, min = 0) => fc.noBias(fc.integer({ min, max }));
export const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 4 });
export const list = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.noBias(fc.array(item, { minLength, maxLength, size: 'max' }));

/** In code-point order, which is not that of an English locale. */
export const TAGS = ['B', 'a', 'é'];

const LABELS = [['Item'], ['Item'], ['Gem', 'Item'], ['Gem', 'Item'], ['Item', 'Z'], ['Stranger']];

export function worlds(mostPoints: number, mostLines: number, weight = maybe(upTo(2))) {
  const point = fc.record({
    labels: fc.constantFrom(...LABELS),
    rank: maybe(upTo(2)),
    tag: maybe(fc.constantFrom(...TAGS)),
  });
  const type = fc.constantFrom('EDGE', 'EDGE', 'EDGE', 'EDGE', 'OTHER');
  const line = fc.record({ type, from: upTo(999), to: upTo(999), weight });
  return fc
    .tuple(list(point, 2, mostPoints), list(line, 3, mostLines))
    .map(([points, lines]): World => ({
      points: points.map((it, at) => {
        const labels = at === 0 && !it.labels.includes('Item') ? ['Item'] : it.labels;
        return { ...it, labels, id: at + 1 };
      }),
      lines: lines.map(({ from, to, ...it }, at) => {
        const [startId, endId] = [(from % points.length) + 1, (to % points.length) + 1];
        return { ...it, id: at + 1, startId, endId };
      }),
    }));
}

/** Replaces all that the graph holds. By SQL, so that the ids are those of the world. */
export async function store(graph: TestGraph, { points, lines }: World): Promise<void> {
  const [node, relationship] = [sql.id(graph.schema, 'node'), sql.id(graph.schema, 'relationship')];
  const json = (values: object) => JSON.stringify(values, (_, value) => value ?? undefined);
  const labels = (id: number) => `:${points[id - 1]!.labels.join(':')}:`;
  const nodes = points.map(({ id, rank, tag }) => [id, labels(id), json({ rank, tag })]);
  const links = lines.map(({ id, type, startId, endId, weight }) => {
    return [id, type, startId, endId, labels(startId), labels(endId), json({ weight })];
  });
  // Backwards, so that the order of storage is not that of the ids.
  const values = (rows: unknown[][]) =>
    sql.join(rows.toReversed().map((row) => sql`(${sql.join(row)})`));
  await sql`delete from ${node}`.execute(graph.kysely);
  await sql`insert into ${node} (id, labels, properties) values ${values(nodes)}`.execute(
    graph.kysely,
  );
  await sql`insert into ${relationship}
    (id, type, start_id, end_id, start_labels, end_labels, properties)
    values ${values(links)}`.execute(graph.kysely);
}

/** Each relationship that an association follows from a node, with the node that it leads to. */
export function follow(world: World, from: number, name: RouteName): [Line, Point][] {
  const { type, direction, label } = ROUTES[name];
  return world.lines.flatMap((line): [Line, Point][] => {
    const out = direction !== 'in' && line.startId === from;
    const back = direction !== 'out' && line.endId === from;
    const point = world.points[(out ? line.endId : line.startId) - 1]!;
    return (out || back) && line.type === type && point.labels.includes(label)
      ? [[line, point]]
      : [];
  });
}
