import { Branch, CONTINUE, GONE, INCLUDE } from './branch.js';
import { settled, type Steps } from './orders.js';
import { addSteps, lackingRows, type ReadAhead } from './rows.js';
import type { Search, Soon } from './search.js';
import type { Judge, Walk } from './walk.js';

export const COLLISION_POLICIES = ['STANDARD', 'SHORTEST_PATH'] as const;

/** Which joined paths are kept: all, or those as long as the first. */
export type CollisionPolicy = (typeof COLLISION_POLICIES)[number];

/** One of the two walks, and the branches that it has given. A parent comes before its children. */
export class Side {
  readonly walk: Walk;
  readonly steps: Steps;
  readonly byNode = new Map<number, Branch[]>();
  readonly byRelationship = new Map<number, Branch[]>();

  constructor({ walk, steps }: { walk: Walk; steps: Steps }) {
    this.walk = walk;
    this.steps = steps;
  }

  add(branch: Branch): void {
    file(this.byNode, branch.node, branch);
    if (branch.parent !== undefined) file(this.byRelationship, branch.relationship, branch);
  }
}

export interface CollisionRules {
  readonly judge: Judge;
  readonly policy: CollisionPolicy;
  /** What a joined path may not have twice. */
  readonly unique: 'node' | 'relationship' | undefined;
}

/** Joins the branches of two sides where they end at one node. */
export class Collisions {
  readonly search: Search;
  readonly start: Side;
  readonly end: Side;
  readonly #rules: CollisionRules;
  /** Branches of both sides whose rows no joined path has needed yet, the latest last. */
  readonly #unread: Branch[] = [];
  #firstLength: number | undefined;

  constructor(search: Search, start: Side, end: Side, rules: CollisionRules) {
    this.search = search;
    this.start = start;
    this.end = end;
    this.#rules = rules;
  }

  /** Whether there has been a result. */
  get found(): boolean {
    return this.#firstLength !== undefined;
  }

  /** Takes a side's next branch, and gives the paths that are new with it. */
  *arrive(side: Side, branch: Branch): Steps {
    const { budget } = this.search;
    const other = side === this.start ? this.end : this.start;
    side.add(branch);
    if (branch.end === undefined) this.#unread.push(branch);
    const partners = other.byNode.get(branch.node);
    if (partners === undefined) return;
    // A partner that has gone on to this branch's parent has met it there, on the same path.
    const met = new Set(other.byRelationship.get(branch.relationship)?.map(({ parent }) => parent));
    for (const partner of partners) {
      if (budget.spend(1)) yield budget.pause();
      if (met.has(partner) || ((partner.flags | branch.flags) & GONE) !== 0) continue;
      yield* side === this.start ? this.#meet(branch, partner) : this.#meet(partner, branch);
    }
  }

  /** Gives a joined path its rows, for a collision evaluator. */
  fill(path: Branch): Soon<boolean> {
    const { rows } = this.search;
    const isThere = (): boolean => (path.flags & GONE) === 0;
    return rows.attachNow(path) ? isThere() : rows.attach([path], this.ahead).then(isThere);
  }

  /** A later path joins a branch that is yet to come to one that is there already. */
  readonly ahead: ReadAhead = (batch, room) => {
    addSteps(batch, lackingRows(this.#unread.splice(-Math.ceil(room / 4))));
    for (const { walk } of [this.start, this.end]) walk.ahead()(batch, room / 4);
  };

  *#meet(front: Branch, back: Branch): Steps {
    const { judge, policy, unique } = this.#rules;
    const { budget } = this.search;
    const repeatAfter = unique && firstRepeat(front, back, unique);
    if (budget.spend(repeatAfter ?? (unique ? front.depth : 0) + back.depth)) yield budget.pause();
    if (repeatAfter !== undefined) return;
    const path = join(front, back);
    const judged = judge(path, this);
    const verdict = judged instanceof Promise ? yield* settled(judged) : judged;
    if ((verdict & CONTINUE) === 0) for (const half of [front, back]) half.flags &= ~CONTINUE;
    if ((verdict & INCLUDE) === 0 || !path.included) return;
    this.#firstLength ??= path.depth;
    if (policy === 'STANDARD' || path.depth === this.#firstLength) yield path;
  }
}

/** It is always a new branch, so that judging it leaves the state of the halves alone. */
function join(front: Branch, back: Branch): Branch {
  let path = new Branch(front.parent, front.node, front.parent && front.relationship);
  for (let at = back; at.parent; at = at.parent) {
    path = new Branch(path, at.parent.node, at.relationship);
  }
  return path;
}

/** How many steps outward from the meeting it takes to find a repeat, if there is one. */
function firstRepeat(
  front: Branch,
  back: Branch,
  key: 'node' | 'relationship',
): number | undefined {
  const seen = new Set<number>(key === 'node' ? [front.node] : []);
  for (let [one, other] = [front, back]; one.parent ?? other.parent; [one, other] = [other, one]) {
    if (one.parent === undefined) continue;
    const { size } = seen;
    if (seen.add(key === 'node' ? one.parent.node : one.relationship).size === size) return size;
    one = one.parent;
  }
  return undefined;
}

function file(index: Map<number, Branch[]>, key: number, branch: Branch): void {
  const filed = index.get(key);
  if (filed === undefined) index.set(key, [branch]);
  else filed.push(branch);
}
