import type { Branch } from './branch.js';
import type { Walk } from './walk.js';

/** Branches in the order of their return, included or not. Await each promise before going on. */
export type Steps<T = void> = Generator<Branch | Promise<void>, T, void>;

/** Decides in which order a walk grows and returns its branches. */
export type Order = (walk: Walk, starts: Branch[]) => Steps;

/** Waits for a promise from inside steps. */
export function* settled<T>(promise: Promise<T>): Generator<Promise<void>, T, void> {
  let result: T | undefined;
  yield promise.then((value) => void (result = value));
  // The steps go on only once the promise above has set it.
  return result as T;
}

export function* depthFirst(walk: Walk, starts: Branch[], postorder = false): Steps {
  let begun = 0;
  walk.upcoming = function* (current) {
    for (let at = current.parent; at; at = at.parent) yield at;
    yield* from(starts, begun);
  };
  while (begun < starts.length) {
    const start = walk.begin(starts[begun++]!);
    let branch: Branch | undefined = start instanceof Promise ? yield* settled(start) : start;
    if (!postorder) yield branch;
    while (branch !== undefined) {
      const grown = walk.grow(branch);
      const child: Branch | undefined = grown instanceof Promise ? yield* settled(grown) : grown;
      if (postorder === (child === undefined)) yield child ?? branch;
      branch = child ?? branch.parent;
    }
  }
}

export function* breadthFirst(walk: Walk, starts: Branch[]): Steps {
  let [level, next, at] = [starts, [] as Branch[], 0];
  walk.upcoming = function* () {
    yield* from(level, at);
    yield* next;
  };
  for (; at < starts.length; at++) {
    const start = walk.begin(starts[at]!);
    yield start instanceof Promise ? yield* settled(start) : start;
  }
  for (; level.length > 0; [level, next] = [next, []]) {
    for (at = 0; at < level.length;) {
      const grown = walk.grow(level[at]!);
      const child = grown instanceof Promise ? yield* settled(grown) : grown;
      if (child === undefined) at++;
      else {
        if (child.open) next.push(child);
        yield child;
      }
    }
  }
}

export function* postorderBreadthFirst(walk: Walk, starts: Branch[]): Steps {
  const found: Branch[] = [];
  for (const step of breadthFirst(walk, starts)) {
    if (step instanceof Promise) yield step;
    else if (step.included) found.push(step);
  }
  while (found.length > 0) {
    const { depth } = found.at(-1)!;
    const level = found.splice(found.findLastIndex((branch) => branch.depth < depth) + 1);
    let at = 0;
    walk.upcoming = function* () {
      yield* from(level, at);
      for (let back = found.length - 1; back >= 0; back--) yield found[back]!;
    };
    while (at < level.length) yield level[at++]!;
  }
}

/** The branches that wait for their turn. */
export interface BranchQueue {
  push(branch: Branch): void;
  pop(): Branch | undefined;
}

/**
 * Returns the branch that the queue gives, and then puts all of its children in the queue, with
 * their rows.
 */
export function* byQueue(walk: Walk, starts: Branch[], queue: BranchQueue): Steps {
  let pushed = [...starts];
  let [oldest, tidyAt] = [0, 1024];
  // The queue's order is unknown, but most favour either the old or the new.
  walk.upcoming = function* () {
    while (pushed[oldest]?.open === false) oldest++;
    for (let [old, young] = [oldest, pushed.length - 1]; old <= young; old++, young--) {
      yield pushed[old]!;
      if (old < young) yield pushed[young]!;
    }
  };
  function* enqueue(branch: Branch): Steps {
    if (!branch.included && !branch.open) return;
    const there = walk.fill(branch);
    if (there instanceof Promise ? yield* settled(there) : there) queue.push(branch);
  }
  for (const start of starts) {
    const begun = walk.begin(start);
    yield* enqueue(begun instanceof Promise ? yield* settled(begun) : begun);
  }
  for (let branch; (branch = queue.pop()) !== undefined;) {
    yield branch;
    for (;;) {
      const grown = walk.grow(branch);
      const child = grown instanceof Promise ? yield* settled(grown) : grown;
      if (child === undefined) break;
      if (child.open) pushed.push(child);
      yield* enqueue(child);
    }
    if (pushed.length < tidyAt) continue;
    pushed = pushed.filter(({ open }) => open);
    [oldest, tidyAt] = [0, 1024 + 2 * pushed.length];
  }
}

function* from(branches: readonly Branch[], first: number): Generator<Branch> {
  for (let at = first; at < branches.length; at++) yield branches[at]!;
}
