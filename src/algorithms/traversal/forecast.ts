import { FINISHED, NOT_BEGUN, type Branch } from './branch.js';
import type { Offers } from './offers.js';
import type { Batch } from './rows.js';
import type { Visits } from './uniqueness.js';

const MOST_EFFORT = 8192;

/** The end of a branch that exists, or of one that probably will. */
interface Spot extends Pick<Branch, 'node' | 'relationship' | 'depth' | 'next'> {
  readonly open: boolean;
}

export interface Outlook {
  readonly offers: Offers;
  readonly visits: Visits;
  readonly maxDepth: number;
  readonly depthFirst: boolean;
  /** Whether an expander needs the rows of relationships that will be refused, too. */
  readonly choosing: boolean;
}

/**
 * Guesses where a walk will go, through the adjacency that is loaded, so that one statement serves
 * many steps. It runs no code of the user's, and a wrong guess changes no result.
 */
export class Forecast {
  readonly #outlook: Outlook;
  /** How many more branches and relationships the present guess may look at. */
  #effort = 0;

  constructor(outlook: Outlook) {
    this.#outlook = outlook;
  }

  /** The nodes whose relationships will probably be needed, and are not loaded. */
  *nodes(upcoming: Iterable<Branch>): Generator<number> {
    this.#effort = MOST_EFFORT;
    for (const { node, open } of this.#spread(upcoming)) {
      if (open && !this.#outlook.offers.isLoaded(node)) yield node;
    }
  }

  /** Adds about `room` rows. Depth first, half go to siblings, in case the way down is pruned. */
  addRows(batch: Batch, room: number, upcoming: () => Iterable<Branch>): void {
    const { depthFirst, choosing } = this.#outlook;
    const full = batch.size + room;
    this.#effort = 16 * room;
    for (const spot of depthFirst ? this.#dive(upcoming()) : []) {
      if (batch.size >= full - room / 2) break;
      add(batch, spot);
      if (choosing) this.#addWaysOn(batch, spot, full);
    }
    this.#effort = 16 * room;
    for (const spot of this.#spread(upcoming())) {
      if (batch.size >= full) break;
      add(batch, spot);
      this.#addWaysOn(batch, spot, full);
    }
  }

  #addWaysOn(batch: Batch, spot: Spot, full: number): void {
    const { offers, visits, choosing } = this.#outlook;
    for (const place of this.#places(spot)) {
      if (batch.size >= full) return;
      const [node, relationship] = [offers.target[place]!, offers.relationship[place]!];
      if (!visits.isUsedUp(node, relationship)) add(batch, { node, relationship });
      else if (choosing) batch.addRelationship(relationship);
    }
  }

  *#spread(upcoming: Iterable<Branch>): Generator<Spot> {
    const seen = new Set<number>();
    const queue: Spot[] = [];
    const kept = this.#effort / 2;
    for (const branch of upcoming) {
      if (--this.#effort < kept) break;
      if (!branch.open && (!branch.included || branch.end !== undefined)) continue;
      queue.push(branch);
      yield branch;
    }
    for (const spot of queue) {
      for (const child of this.#children(spot, seen)) {
        queue.push(child);
        yield child;
      }
    }
  }

  *#dive(upcoming: Iterable<Branch>): Generator<Spot> {
    const seen = new Set<number>();
    for (const branch of upcoming) {
      if (--this.#effort < 0) return;
      if (!branch.open) continue;
      yield branch;
      for (const stack = [this.#children(branch, seen)]; stack.length > 0;) {
        const child = stack.at(-1)!.next();
        if (child.done) stack.pop();
        else {
          yield child.value;
          stack.push(this.#children(child.value, seen));
        }
      }
    }
  }

  *#children(spot: Spot, seen: Set<number>): Generator<Spot, void> {
    const { offers, visits, maxDepth } = this.#outlook;
    const depth = spot.depth + 1;
    for (const place of this.#places(spot)) {
      const [node, relationship] = [offers.target[place]!, offers.relationship[place]!];
      if (relationship === spot.relationship || seen.has(node)) continue;
      if (visits.isUsedUp(node, relationship)) continue;
      seen.add(node);
      yield { node, relationship, depth, next: NOT_BEGUN, open: depth < maxDepth };
    }
  }

  *#places({ node, next, depth, open }: Spot): Generator<number> {
    const { offers, maxDepth } = this.#outlook;
    if (!open || depth >= maxDepth || this.#effort <= 0 || !offers.has(node)) return;
    if (typeof next === 'object') {
      for (let at = next; this.#effort-- > 0; at = at.rest) {
        yield at.place;
        if (at.rest === FINISHED) return;
      }
    } else {
      const first = next === NOT_BEGUN ? offers.begin[node]! : next;
      for (let at = first; at < offers.end[node]! && this.#effort-- > 0; at++) yield at;
    }
  }
}

function add(batch: Batch, { node, relationship }: Pick<Spot, 'node' | 'relationship'>): void {
  batch.addNode(node);
  batch.addRelationship(relationship);
}
