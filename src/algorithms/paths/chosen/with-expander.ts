import { runnersUp } from '../k-cheapest.js';
import { boundsOf, type Method } from '../method.js';
import type { Finding } from '../route.js';
import type { Search } from '../search.js';
import { BestBranches } from './best-branches.js';
import { boundedBranches } from './bounded-branches.js';
import type { Choosing } from './choosing.js';

/** Runs a finder on the branches of a traversal, so that an expander sees real paths and state. */
export function* withExpander(
  search: Search,
  choosing: Choosing,
  method: Method,
  maxDepth: number,
): Finding {
  switch (method.kind) {
    case 'all':
    case 'simple':
    case 'withLength':
      return yield* boundedBranches(search, choosing, boundsOf(method, maxDepth));
    case 'shortest':
      return yield* new BestBranches(search, choosing, {}).ties(maxDepth);
    case 'dijkstra':
      return yield* new BestBranches(search, choosing, method).ties(Infinity);
    case 'cheapest':
    case 'aStar': {
      const branches = new BestBranches(search, choosing, method);
      const first = yield* branches.first();
      if (first === undefined) return;
      yield first;
      if (method.kind === 'cheapest') yield* runnersUp(search, branches, first, method.k - 1);
    }
  }
}
