import { HasMany, Node, NodeEntity, Property } from 'kithgraph';
import type { Filter, Graph, Json, Many, Values } from 'kithgraph';

/** A model with a property of every type. */
@Node()
export class Specimen extends NodeEntity {
  @Property('string') name!: string;
  @Property('string', { nullable: true }) text!: string | null;
  @Property('integer', { nullable: true }) whole!: number | null;
  @Property('float', { nullable: true }) real!: number | null;
  @Property('bigint', { nullable: true }) big!: bigint | null;
  @Property('date', { nullable: true }) when!: Date | null;
  @Property('boolean', { nullable: true }) flag!: boolean | null;
  @Property('json', { nullable: true }) data!: Json;
  @Property('string', { nullable: true, array: true }) tags!: string[] | null;
  @Property('integer', { nullable: true, array: true }) scores!: number[] | null;
  @Property('bigint', { nullable: true, array: true }) serials!: bigint[] | null;
  @Property('date', { nullable: true, array: true }) days!: Date[] | null;
  @Property('string', { nullable: true, enum: ['new', 'old'] }) state!: 'new' | 'old' | null;
  @HasMany(() => Specimen, { type: 'NEAR' }) near!: Many<Specimen>;
}

/** Stores specimens by name, and gives a function from a filter to the names that match it. */
export async function storeSpecimens(
  graph: Graph,
  byName: Record<string, Omit<Values<Specimen>, 'name'>>,
): Promise<(filter: Filter<Specimen>) => Promise<string[]>> {
  const specimens = graph.repository(Specimen);
  const rows = Object.entries(byName).map(([name, values]) => ({ name, ...values }));
  const stored = await specimens.createMany(rows);
  return (filter) => specimens.matchTo(stored).where(filter).orderBy('id').pluck('name');
}
