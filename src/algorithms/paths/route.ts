/** A path as node indexes and relationship ids. */
export interface Route {
  readonly nodes: readonly number[];
  readonly relationships: readonly number[];
  /** The cost of each relationship. Empty unless the search adds up costs. */
  readonly costs: readonly number[];
}

/** Work that hands its caller a promise whenever it has to wait, and so never waits for nothing. */
export type Waiting<T = void> = Generator<Promise<void>, T, void>;

/**
 * A finder at work. It gives routes one by one, and promises to wait for between them. A search
 * that only counts may give a number in the place of that many routes.
 */
export type Finding = Generator<Route | number | Promise<void>, void, void>;

/** Added up from the start, so that it is the same whichever way the route was found. */
export function weightOf({ costs }: Route): number {
  return costs.reduce((sum, cost) => sum + cost, 0);
}

export function isSameRoute(first: Route, second: Route): boolean {
  const [one, other] = [first.relationships, second.relationships];
  return one.length === other.length && one.every((id, at) => id === other[at]);
}
