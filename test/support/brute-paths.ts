import fc from 'fast-check';
import type { Graph, Path } from 'kithgraph';
import { sql } from 'kysely';
import { storeLarge } from './drawn-graphs.js';

export interface Line {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  /** `OTHER` rather than `TO`. */
  readonly other: boolean;
}

/** A small graph with loops, parallel relationships and zero costs. */
export interface Sketch {
  readonly size: number;
  readonly lines: readonly Line[];
}

export const sketches: fc.Arbitrary<Sketch> = fc.integer({ min: 3, max: 6 }).chain((size) => {
  const node = fc.nat(size - 1);
  // With few different costs, ties are common. 0.1 + 0.2 ties with 0.3 only by the tolerance.
  const palettes = fc.constantFrom([0], [0, 0, 1], [0, 0.1, 0.2, 0.3], [1, 2]);
  const lines = palettes.chain((costs) => {
    const cost = fc.constantFrom(...costs);
    const line = fc.record({ from: node, to: node, cost, other: fc.boolean() });
    return fc.array(line, { minLength: size + 2, maxLength: 9 });
  });
  return fc.record({ size: fc.constant(size), lines });
});

interface Directed<T> {
  outgoing(...types: string[]): T;
  incoming(...types: string[]): T;
  both(...types: string[]): T;
}

/** Each choice of ways: as a builder is told it, and whether it follows a line on and back. */
export const WAYS = {
  out: { tell: (it) => it.outgoing(), follows: () => [true, false] },
  both: { tell: (it) => it.both(), follows: () => [true, true] },
  opposed: {
    tell: (it) => it.outgoing('TO').incoming('OTHER'),
    follows: ({ other }) => [!other, other],
  },
  mixed: {
    tell: (it) => it.incoming('OTHER').both('TO'),
    follows: ({ other }) => [!other, true],
  },
} satisfies Record<
  string,
  { tell<T extends Directed<T>>(it: T): T; follows(line: Line): [boolean, boolean] }
>;

export interface Way {
  readonly nodes: readonly number[];
  readonly lines: readonly number[];
  readonly weight: number;
}

/** Every trail between two nodes, by trying them all. */
export function trails(sketch: Sketch, ways: keyof typeof WAYS, from: number, to: number): Way[] {
  const found: Way[] = [];
  const visit = (way: Way) => {
    const end = way.nodes.at(-1)!;
    if (end === to) found.push(way);
    sketch.lines.forEach((line, at) => {
      const [on, back] = WAYS[ways].follows(line);
      const next = on && line.from === end ? line.to : back && line.to === end ? line.from : -1;
      if (next === -1 || way.lines.includes(at)) return;
      const weight = way.weight + line.cost;
      visit({ nodes: [...way.nodes, next], lines: [...way.lines, at], weight });
    });
  };
  visit({ nodes: [from], lines: [], weight: 0 });
  return found;
}

export const isSimple = ({ nodes }: Way) => new Set(nodes).size === nodes.length;

/** Those for which the measure is least. */
export function best(ways: readonly Way[], measure: (way: Way) => number): Way[] {
  const least = Math.min(...ways.map(measure));
  return ways.filter((way) => measure(way) <= least + 1e-8);
}

/** Stores a sketch. Each relationship has its place in `lines` as `n`. */
export async function storeSketch(graph: Graph, { size, lines }: Sketch): Promise<number[]> {
  const ids = await storeLarge(graph, size, []);
  const rows = lines.map((line, n) => ({ ...line, n, a: ids[line.from], b: ids[line.to] }));
  await sql`insert into ${sql.id(graph.schema, 'relationship')}
      (type, start_id, end_id, start_labels, end_labels, properties)
    select case when other then 'OTHER' else 'TO' end, a, b, ':', ':',
      jsonb_build_object('cost', cost, 'n', n)
    from jsonb_to_recordset(${JSON.stringify(rows)}::jsonb)
      line(a bigint, b bigint, cost numeric, n int, other boolean)`.execute(graph.kysely);
  return ids;
}

export const keyOfWay = ({ nodes, lines }: Way) => `${nodes.join()} by ${lines.join()}`;

export function keyOfPath({ nodes, relationships }: Path): string {
  const numbers = (list: Path['nodes' | 'relationships']) => list.map((it) => it.properties.n);
  return `${numbers(nodes).join()} by ${numbers(relationships).join()}`;
}

/** The relationships of a row of diamonds, which has 2^count shortest paths to node 3 × count. */
export function diamonds(count: number): [number, number][] {
  return Array.from({ length: count }, (_, at): [number, number][] => {
    const first = 3 * at;
    return [1, 2].flatMap((side): [number, number][] => [
      [first, first + side],
      [first + side, first + 3],
    ]);
  }).flat();
}
