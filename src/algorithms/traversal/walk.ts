import { expandFunctionOf, listedTypes, type Expansion, type InitialState } from '../expansion.js';
import { pathOf } from './branch-path.js';
import { Branch, CONTINUE, FINISHED, GONE, INCLUDE, NOT_BEGUN } from './branch.js';
import { Chooser } from './choose.js';
import { Forecast } from './forecast.js';
import { Offers } from './offers.js';
import type { ReadAhead } from './rows.js';
import { whenSettled, type Search, type Soon } from './search.js';
import type { Visits } from './uniqueness.js';

/** Gives the verdict on a new branch: `INCLUDE`, `CONTINUE`, both or neither. */
export type Judge = (branch: Branch, walk: Pick<Walk, 'search' | 'fill'>) => Soon<number>;

export interface WalkRules {
  readonly expansion: Expansion;
  readonly visits: Visits;
  readonly judge?: Judge | undefined;
  readonly initialState?: InitialState<unknown>;
  /** The depth from which the judge is known to prune. It only limits what is read ahead. */
  readonly maxDepth?: number;
  /** Whether to read ahead downward first. */
  readonly depthFirst?: boolean;
  /** Whether a relationship that is offered or chosen twice is followed only once. */
  readonly distinct?: boolean;
}

/**
 * Grows branches, one child at a time, in whatever order its caller asks for them. A call gives a
 * promise only if it has to wait, and the next call must not be made before that has settled.
 */
export class Walk {
  readonly search: Search;
  /** How many relationships it has looked at, refused ones included. */
  looked = 0;
  /** The branches that will probably be grown next, the likeliest first. It may be lazy and long. */
  upcoming: (current: Branch) => Iterable<Branch> = () => [];
  readonly #rules: WalkRules;
  readonly #offers: Offers;
  readonly #chooser: Chooser | undefined;
  readonly #forecast: Forecast;
  /** The branch that was begun or made last. */
  #latest: Branch | undefined;

  constructor(search: Search, rules: WalkRules) {
    const { expansion, visits, maxDepth = Infinity, depthFirst = false, distinct = false } = rules;
    const { expander } = expansion;
    const offers = new Offers(search.view, listedTypes(expansion), distinct);
    const choosing = expander !== undefined;
    this.search = search;
    this.#rules = rules;
    this.#offers = offers;
    this.#chooser = expander && new Chooser(search, offers, expandFunctionOf(expander), distinct);
    this.#forecast = new Forecast({ offers, visits, maxDepth, depthFirst, choosing });
  }

  /** Records the starts. Each is then given to `begin`, when its turn comes. */
  starts(ids: readonly number[]): Branch[] {
    const starts = ids.map((id) => new Branch(undefined, this.search.view.indexOf(id)));
    for (const { node } of starts) this.#rules.visits.start(node);
    return starts;
  }

  /** Gives a start its state, and judges it. */
  begin(start: Branch): Soon<Branch> {
    const { initialState } = this.#rules;
    const judge = (state: unknown): Soon<Branch> => {
      start.inherited = start.handedDown = state;
      return this.#judge(start);
    };
    if (typeof initialState !== 'function') return judge(initialState);
    // Any function is taken for one that computes the state.
    const compute = initialState as (start: unknown) => unknown;
    return whenSettled(this.fill(start), (there) =>
      there ? whenSettled(compute(pathOf(start)), judge) : start,
    );
  }

  /** The next child that uniqueness admits, judged, or `undefined` when there is no more. */
  grow(parent: Branch): Soon<Branch | undefined> {
    if (!parent.open) return undefined;
    if (parent.next === NOT_BEGUN) {
      const waiting = this.#open(parent);
      if (waiting instanceof Promise) return waiting.then(() => this.grow(parent));
    }
    const { budget } = this.search;
    const { end, target, relationship } = this.#offers;
    const arrivedBy = parent.relationship;
    for (let next; (next = parent.next) !== FINISHED;) {
      let place: number;
      let state = parent.handedDown;
      let pausing = false;
      if (typeof next === 'object') ({ place, state, rest: parent.next } = next);
      else {
        place = next;
        parent.next = place + 1 < end[parent.node]! ? place + 1 : FINISHED;
        pausing = budget.spend(1);
      }
      this.looked++;
      const [node, id] = [target[place]!, relationship[place]!];
      if (id !== arrivedBy && this.#rules.visits.admit(parent, node, id)) {
        const child = new Branch(parent, node, id, state);
        return pausing ? budget.pause().then(() => this.#judge(child)) : this.#judge(child);
      }
      if (pausing) return budget.pause().then(() => this.grow(parent));
    }
    return undefined;
  }

  /**
   * Attaches the rows of a branch, which `pathOf` needs, and reads ahead if it has to read.
   *
   * @returns False if one has vanished. The branch is then neither included nor grown.
   */
  fill(branch: Branch): Soon<boolean> {
    const { rows } = this.search;
    if (rows.attachNow(branch)) return (branch.flags & GONE) === 0;
    return rows.attach([branch], this.ahead(branch)).then(() => (branch.flags & GONE) === 0);
  }

  /** Chooses the rows that the walk will probably need after those of this branch. */
  ahead(branch = this.#latest): ReadAhead {
    return (batch, room) => branch && this.#forecast.addRows(batch, room, () => this.#from(branch));
  }

  *#from(branch: Branch): Generator<Branch> {
    // Breadth first, a new child waits behind all that is upcoming.
    const first = this.#rules.depthFirst || branch.parent?.open !== true;
    if (first) yield branch;
    yield* this.upcoming(branch);
    if (!first) yield* [branch.parent, branch];
  }

  #open(branch: Branch): Soon<void> {
    const [offers, chooser, { node }] = [this.#offers, this.#chooser, branch];
    if (!offers.has(node)) {
      const likely = this.#forecast.nodes(this.upcoming(branch));
      return offers.load([node], likely).then(() => this.#open(branch));
    }
    if (chooser === undefined) {
      branch.next = offers.begin[node]! < offers.end[node]! ? offers.begin[node]! : FINISHED;
      return;
    }
    const chosen = whenSettled(this.fill(branch), (there) =>
      there ? chooser.choose(branch, this.ahead(branch)) : FINISHED,
    );
    return whenSettled(chosen, (next) => void (branch.next = next));
  }

  #judge(branch: Branch): Soon<Branch> {
    this.#latest = branch;
    const verdict = this.#rules.judge?.(branch, this) ?? INCLUDE | CONTINUE;
    return typeof verdict === 'number'
      ? sentence(branch, verdict)
      : verdict.then((settled) => sentence(branch, settled));
  }
}

function sentence(branch: Branch, verdict: number): Branch {
  branch.flags &= verdict | GONE;
  return branch;
}
