import { invalidArgument } from '../../core/arguments.js';
import { describe } from '../../core/describe.js';
import type { TraversalPath } from '../expansion.js';
import { pathOf } from './branch-path.js';
import type { Branch } from './branch.js';
import { byQueue, type Order } from './orders.js';

/** A path that waits for its turn. */
export interface QueuedBranch<S = unknown> {
  readonly path: TraversalPath;
  /** The state that it hands down, as its evaluators left it. */
  readonly state: S;
}

/**
 * Makes the queue of one run. The branch that `pop` gives is returned, and its children are then
 * pushed. The run ends when `pop` gives nothing.
 */
export type OrderingPolicy<S = unknown> = () => {
  push(branch: QueuedBranch<S>): unknown;
  pop(): QueuedBranch<S> | null | undefined;
};

class Queued implements QueuedBranch {
  readonly #branch: Branch;
  /** The walk that waits for it, until it is popped. */
  #owner: object | undefined;
  #path: TraversalPath | undefined;

  constructor(branch: Branch, owner: object) {
    this.#branch = branch;
    this.#owner = owner;
  }

  get path(): TraversalPath {
    return (this.#path ??= pathOf(this.#branch));
  }

  get state(): unknown {
    return this.#branch.handedDown;
  }

  static take(popped: unknown, owner: object): Branch {
    if (!(popped instanceof Queued) || popped.#owner !== owner) {
      const what = popped instanceof Queued ? 'a branch that was not waiting' : describe(popped);
      throw invalidArgument(
        `The queue of order() popped ${what}. It must give what this run pushed, each once.`,
      );
    }
    popped.#owner = undefined;
    return popped.#branch;
  }
}

export function orderOf(policy: OrderingPolicy): Order {
  return (walk, starts) => {
    const queue = policy();
    if (typeof queue?.push !== 'function' || typeof queue.pop !== 'function') {
      throw invalidArgument(
        `The policy of order() must return a queue with push and pop, not ${describe(queue)}.`,
      );
    }
    return byQueue(walk, starts, {
      push: (branch) => void queue.push(new Queued(branch, walk)),
      pop() {
        const popped = queue.pop() ?? undefined;
        return popped === undefined ? undefined : Queued.take(popped, walk);
      },
    });
  };
}
