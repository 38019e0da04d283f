import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';

/** In the place of a relationship's id, at a start. No id is this high. */
export const NO_RELATIONSHIP = 2 ** 53;

/** The bits of a verdict, and of `Branch.flags`. */
export const INCLUDE = 1;
export const CONTINUE = 2;
/** A row of the path has vanished. */
export const GONE = 4;
/** Its rows are being read. */
export const WANTED = 8;

/** Values of `Branch.next`. Any other number is a place in the adjacency, which has no place 0. */
export const NOT_BEGUN = -1;
export const FINISHED = 0;

/** The ways on that an expander chose, as a list that frees itself as it is used up. */
export interface Choice {
  readonly place: number;
  /** What the branch handed down at the moment of the choice. */
  readonly state: unknown;
  rest: Choice | typeof FINISHED;
}

/**
 * A path, as its last step and a link to the path before it. An endless walk holds ten million of
 * these when it reaches its budget, so each field costs 80 MB.
 */
export class Branch {
  readonly parent: Branch | undefined;
  /** The end node's index in the view. */
  readonly node: number;
  readonly depth: number;
  flags = INCLUDE | CONTINUE;
  /** The way on that is to be tried next. */
  next: number | Choice = NOT_BEGUN;
  inherited: unknown;
  handedDown: unknown;
  /** Set by `Rows`, and then set on every ancestor too. */
  end: GraphNode | undefined = undefined;
  last: GraphRelationship | undefined = undefined;
  readonly #relationship: number;
  /** An ancestor, at distances that follow the skew binary numbers. */
  readonly #jump: Branch;

  constructor(parent: Branch | undefined, node: number, relationship = 0, state?: unknown) {
    this.parent = parent;
    this.node = node;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.inherited = this.handedDown = state;
    // A number from a Float64Array would be boxed, at 16 bytes more.
    this.#relationship = (relationship | 0) === relationship ? relationship | 0 : relationship;
    if (parent === undefined) this.#jump = this;
    else {
      const [near, far] = [parent.#jump, parent.#jump.#jump];
      this.#jump = parent.depth - near.depth === near.depth - far.depth ? far : parent;
    }
  }

  /** The last relationship's id. */
  get relationship(): number {
    return this.parent === undefined ? NO_RELATIONSHIP : this.#relationship;
  }

  get included(): boolean {
    return (this.flags & (INCLUDE | GONE)) === INCLUDE;
  }

  /** Whether it may yet give a child. */
  get open(): boolean {
    if (this.next === FINISHED || (this.flags & GONE) !== 0) return false;
    return this.next !== NOT_BEGUN || (this.flags & CONTINUE) !== 0;
  }

  /** The path cut to a depth, in logarithmic time. */
  cutTo(depth: number): Branch {
    let branch = this as Branch;
    while (branch.depth > depth) {
      branch = branch.#jump.depth >= depth ? branch.#jump : branch.parent!;
    }
    return branch;
  }
}
