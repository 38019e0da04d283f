import type { Expansion, InitialState } from '../../expansion.js';
import type { Branch } from '../../traversal/branch.js';
import type { Search as WalkSearch, Soon } from '../../traversal/search.js';
import type { Route, Waiting } from '../route.js';

/** What a finder with an expander needs beside its search, to walk as a traversal does. */
export interface Choosing {
  readonly search: WalkSearch;
  readonly expansion: Expansion;
  readonly initialState: InitialState<unknown>;
}

/** Waits for a result only if it is not there yet. */
export function* settled<T>(soon: Soon<T>): Waiting<T> {
  if (!(soon instanceof Promise)) return soon;
  let result: T | undefined;
  yield soon.then((value) => void (result = value));
  // The caller has waited for the promise above, and would not go on had it failed.
  return result as T;
}

/** The part of a branch that lies past a depth. */
export function routeOf(end: Branch, depth = 0, costs: readonly number[] = []): Route {
  const [nodes, relationships] = [[end.node], [] as number[]];
  for (let branch = end; branch.depth > depth; branch = branch.parent!) {
    nodes.push(branch.parent!.node);
    relationships.push(branch.relationship);
  }
  return { nodes: nodes.reverse(), relationships: relationships.reverse(), costs };
}
