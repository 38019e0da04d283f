import { sql } from 'kysely';
import { Random } from '../../../src/algorithms/analytics/random.js';
import type { TestGraph } from '../graphs.js';
import { COMPOSITES, SCALARS, WRAPPED, type Plain } from './values.js';

export interface Thing {
  readonly id: number;
  /** Its labels, or its one type. */
  readonly names: readonly string[];
  readonly properties: Readonly<Record<string, Plain>>;
  readonly stored: string;
}

export interface Link extends Thing {
  readonly start: Thing;
  readonly end: Thing;
}

export interface World {
  readonly nodes: readonly Thing[];
  readonly links: readonly Link[];
}

/** Random choices, the same for the same seed. */
export class Dice extends Random {
  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  several<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

/** A small graph with loops and parallel relationships. `x` may be indexed, and `y` is not. */
export function randomWorld(dice: Dice, withComposites: boolean): World {
  const pool = [...dice.several(6, 6, () => dice.pick(SCALARS)), ...SCALARS.slice(1, 3)];
  if (withComposites) pool.push(...dice.several(4, 4, () => dice.pick(COMPOSITES)));
  const thing = (id: number, names: string[]): Thing => {
    const entries = Object.entries({ x: dice.pick(pool), y: dice.pick([...pool, ...WRAPPED]) });
    const kept = entries.filter(() => dice.chance(85));
    const stored = `{${kept.map(([key, [text]]) => `"${key}":${text}`).join()}}`;
    return {
      id,
      names,
      stored,
      properties: Object.fromEntries(kept.map(([k, [, it]]) => [k, it])),
    };
  };
  const nodes = Array.from({ length: 7 }, (_, at) =>
    thing(at + 1, dice.pick([[], ['A'], ['A'], ['B'], ['A', 'B']])),
  );
  const links = Array.from({ length: 9 }, (_, at) => {
    return {
      ...thing(at + 1, [dice.pick(['R', 'S'])]),
      start: dice.pick(nodes),
      end: dice.pick(nodes),
    };
  });
  return { nodes, links };
}

export async function store({ schema, kysely }: TestGraph, { nodes, links }: World): Promise<void> {
  const labels = ({ names }: Thing) => `:${names.map((name) => `${name}:`).join('')}`;
  const values = (rows: unknown[][]) => sql.join(rows.map((row) => sql`(${sql.join(row)})`));
  await sql`insert into ${sql.id(schema, 'node')} (id, labels, properties)
    values ${values(nodes.map((it) => [it.id, labels(it), it.stored]))}`.execute(kysely);
  const rows = links.map(({ id, names, start, end, stored }) => {
    return [id, names[0], start.id, end.id, labels(start), labels(end), stored];
  });
  await sql`insert into ${sql.id(schema, 'relationship')}
    (id, type, start_id, end_id, start_labels, end_labels, properties)
    values ${values(rows)}`.execute(kysely);
}
