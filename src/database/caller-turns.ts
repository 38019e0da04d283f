import { AsyncLocalStorage } from 'node:async_hooks';
import { Mutex } from './mutex.js';

/** A running call of `using()`, on any graph. */
interface Holder {
  readonly transaction: object;
  readonly outer: Holder | undefined;
  /** For the calls inside this one, until it ends. */
  turns: Mutex | undefined;
}

const outermostTurns = new WeakMap<object, Mutex>();
const holders = new AsyncLocalStorage<Holder>();
let running = 0;

/**
 * Makes calls of `using()` on one transaction take turns, as sibling savepoints must. A call inside
 * another does not wait for that one, so that two graphs can join the same transaction.
 */
export async function inCallerTurn<T>(transaction: object, work: () => Promise<T>): Promise<T> {
  const outer = holders.getStore();
  const holder: Holder = { transaction, outer, turns: new Mutex() };
  running++;
  try {
    return await turnsFor(transaction, outer).run(() => holders.run(holder, work));
  } finally {
    holder.turns = undefined;
    // An enabled storage taxes every promise in the process.
    if (--running === 0) holders.disable();
  }
}

function turnsFor(transaction: object, innermost: Holder | undefined): Mutex {
  for (let holder = innermost; holder !== undefined; holder = holder.outer) {
    if (holder.transaction === transaction && holder.turns !== undefined) return holder.turns;
  }
  const turns = outermostTurns.get(transaction) ?? new Mutex();
  outermostTurns.set(transaction, turns);
  return turns;
}
