import type { Follower } from './follower.js';

/** A projection's size as of its last search, and the work that it has done. */
export interface ProjectionStats {
  /** `false` once it is dropped, has outgrown its limit, or has lost its log of changes. */
  readonly active: boolean;
  readonly nodes: number;
  readonly relationships: number;
  /** The memory of its arrays. */
  readonly bytes: number;
  /** The searches and analyses that it has served. */
  readonly searches: number;
  /** How often it has taken in changes without loading anew. */
  readonly catchUps: number;
  /** How often it has been read whole, the first time included. */
  readonly loads: number;
}

/** Adjacency held in memory, which follows every commit. Searches that it covers use it. */
export class Projection {
  readonly #follower: Follower;

  /** @internal */
  constructor(follower: Follower) {
    this.#follower = follower;
  }

  /** Its size and its work so far. */
  get stats(): ProjectionStats {
    const { ended, state, counts } = this.#follower;
    const { nodeCount = 0, relationshipCount = 0, bytes = 0 } = state?.topology ?? {};
    return { active: !ended, nodes: nodeCount, relationships: relationshipCount, bytes, ...counts };
  }

  /** Frees the memory, once the searches that are using it have ended. */
  async drop(): Promise<void> {
    this.#follower.end();
  }
}
