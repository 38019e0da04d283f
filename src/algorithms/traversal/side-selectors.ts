import type { Branch } from './branch.js';
import type { Collisions, Side } from './collisions.js';
import type { Steps } from './orders.js';

export const SIDE_SELECTORS = ['ALTERNATING', 'LEVEL', 'LEVEL_STOP_DESCENT_ON_RESULT'] as const;

/** How the two sides of a bidirectional traversal take turns. */
export type SideSelector = (typeof SIDE_SELECTORS)[number];

/** One branch from each side in turn, the end side first. */
export function* alternating(collisions: Collisions): Steps {
  for (let sides = [collisions.end, collisions.start], turn = 0; sides.length > 0; turn++) {
    const side = sides[turn % sides.length]!;
    const branch = yield* nextOf(side);
    if (branch === undefined) sides = sides.filter((each) => each !== side);
    else yield* collisions.arrive(side, branch);
  }
}

/** Stays on a side until its depth changes. The branch that shows this waits for the next turn. */
export function* byLevel(collisions: Collisions, maxDepth: number, stopOnResult: boolean): Steps {
  const turns = [collisions.start, collisions.end].map((side) => ({
    side,
    depth: 0,
    held: undefined as Branch | undefined,
    dry: false,
  }));
  for (let at = 0; turns.some(({ dry }) => !dry); at = 1 - at) {
    const turn = turns[at]!;
    let branch = turn.held ?? (yield* nextOf(turn.side));
    for (; branch?.depth === turn.depth; branch = yield* nextOf(turn.side)) {
      yield* collisions.arrive(turn.side, branch);
    }
    [turn.held, turn.dry, turn.depth] = [branch, !branch, branch?.depth ?? turn.depth];
    if (stopOnResult && collisions.found) return;
    if (turns[0]!.depth + turns[1]!.depth > maxDepth + 1) return;
  }
}

function* nextOf({ steps }: Side): Steps<Branch | undefined> {
  for (let step; !(step = steps.next()).done;) {
    if (step.value instanceof Promise) yield step.value;
    else return step.value;
  }
  return undefined;
}
