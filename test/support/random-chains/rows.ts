import { follow, type Line, type Point, type RouteName, type World } from './world.js';

/** Where a row is, or was when an alias was given. */
export interface Spot {
  readonly point: Point;
  readonly via?: Line | undefined;
  /** The relationship ids since the path began: one list per hop or recursion. */
  readonly legs: readonly (readonly number[])[];
}

/** One row of a chain, as a plain walk keeps it. */
export interface Row extends Spot {
  readonly start: number;
  readonly aliases: Readonly<Record<string, Spot>>;
  readonly keys: readonly { value: number | string | null; descending: boolean }[];
}

/** Thrown for a chain with too many rows to be worth comparing. */
export class TooManyRows extends Error {}

export function few(rows: Row[]): Row[] {
  if (rows.length > 600) throw new TooManyRows();
  return rows;
}

export function rowAt(point: Point): Row {
  return { point, start: point.id, legs: [], aliases: {}, keys: [] };
}

export function hop(world: World, rows: Row[], route: RouteName): Row[] {
  return few(
    rows.flatMap((row) =>
      follow(world, row.point.id, route).map(([via, point]) => {
        return { ...row, point, via, legs: [...row.legs, [via.id]] };
      }),
    ),
  );
}

/** By the sort keys with absent values last, then by id, and then by path. */
export function sorted(rows: Row[], idOf = (row: Row) => row.point.id): Row[] {
  return rows.toSorted((a, b) => {
    const byKeys = a.keys.map(({ value, descending }, at) => {
      const other = b.keys[at]!.value;
      if (value === null || other === null) return Number(value === null) - Number(other === null);
      return (value < other ? -1 : value > other ? 1 : 0) * (descending ? -1 : 1);
    });
    const byPath = a.legs.map((leg, at) => compareLists(leg, b.legs[at]!));
    return [...byKeys, idOf(a) - idOf(b), a.start - b.start, ...byPath].find(Boolean) ?? 0;
  });
}

export function distinct(rows: Row[]): Row[] {
  return sorted(rows)
    .filter((row, at, all) => all.findIndex(({ point }) => point === row.point) === at)
    .map((row) => ({ ...rowAt(row.point), keys: row.keys }));
}

function compareLists(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((id, at) => id !== b[at]);
  return at === -1 || at >= b.length ? a.length - b.length : a[at]! - b[at]!;
}
