import { invalidArgument, throwIfCancelled } from '../../core/arguments.js';
import { describe } from '../../core/describe.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import type { ExpandFunction } from '../expansion.js';
import { pathOf, stateOf } from './branch-path.js';
import { FINISHED, type Branch, type Choice } from './branch.js';
import type { Offers } from './offers.js';
import type { ReadAhead } from './rows.js';
import { whenSettled, type Search, type Soon } from './search.js';

/** Asks an expander for the ways on from a branch. */
export class Chooser {
  readonly #search: Search;
  readonly #offers: Offers;
  readonly #expand: ExpandFunction;
  readonly #distinct: boolean;

  constructor(search: Search, offers: Offers, expand: ExpandFunction, distinct: boolean) {
    this.#search = search;
    this.#offers = offers;
    this.#expand = expand;
    this.#distinct = distinct;
  }

  /** The branch must have its rows, and its node must be loaded. */
  choose(branch: Branch, ahead: ReadAhead): Soon<Branch['next']> {
    const { rows, budget } = this.#search;
    const { begin, end, relationship } = this.#offers;
    const [first, last] = [begin[branch.node]!, end[branch.node]!];
    const pausing = budget.spend(last - first);
    const inHand = (): (GraphRelationship | undefined)[] => {
      const offered = [];
      for (let at = first; at < last; at++) offered.push(rows.relationship(relationship[at]!));
      return offered;
    };
    const offered = inHand();
    if (!pausing && !offered.includes(undefined)) return this.#ask(branch, first, offered);
    return (async () => {
      if (pausing) await budget.pause();
      await rows.read((batch) => {
        for (let at = first; at < last; at++) batch.addRelationship(relationship[at]!);
      }, ahead);
      return this.#ask(branch, first, inHand());
    })();
  }

  #ask(
    branch: Branch,
    first: number,
    rows: readonly (GraphRelationship | undefined)[],
  ): Soon<Branch['next']> {
    throwIfCancelled(this.#search.signal);
    const places = new Map<number, number>();
    rows.forEach((row, at) => row && places.set(row.id, first + at));
    const offered = rows.filter((row) => row !== undefined);
    const answer = this.#expand(pathOf(branch), offered, stateOf(branch));
    return whenSettled(answer, (chosen) => this.#list(branch, chosen, places, rows.length));
  }

  /** It takes all of a generator at once, since millions that were suspended would fill the heap. */
  #list(
    branch: Branch,
    chosen: Iterable<GraphRelationship>,
    places: ReadonlyMap<number, number>,
    paid: number,
  ): Branch['next'] {
    if (typeof chosen !== 'object' || typeof chosen?.[Symbol.iterator] !== 'function') {
      throw invalidArgument(
        `An expander must return a list of relationships, not ${describe(chosen)}.`,
      );
    }
    const head: Pick<Choice, 'rest'> = { rest: FINISHED };
    let tail = head;
    const taken = this.#distinct ? new Set<number>() : undefined;
    for (const row of chosen) {
      const place = row instanceof GraphRelationship ? places.get(row.id) : undefined;
      if (place === undefined) throw notOffered(row, branch);
      if (--paid < 0) this.#search.budget.spend(1);
      if (taken?.has(place)) continue;
      taken?.add(place);
      const choice: Choice = { place, state: branch.handedDown, rest: FINISHED };
      tail = tail.rest = choice;
    }
    return head.rest;
  }
}

function notOffered(row: unknown, branch: Branch): Error {
  const what = row instanceof GraphRelationship ? `relationship ${row.id}` : describe(row);
  return invalidArgument(
    `An expander returned ${what}, which was not offered at node ${branch.end!.id}. ` +
      'Choose from its second argument.',
  );
}
