import { CypherError } from '../../core/errors.js';
import type { Value } from '../values/value.js';
import type { Context } from './context.js';
import type { Row } from './scope.js';

/** Answers many rows' questions at once, with a value for each. */
export type Lookup = (rows: readonly Row[], context: Context) => Promise<readonly Value[]>;

/** Gives a random value. */
type Draw = () => Value;

/** Ends an evaluation that has asked what is not answered yet. It is made once, for speed. */
export const UNANSWERED = new Error('An expression that reads the graph was not run by settle().');

/**
 * Lets an expression read the graph, though it is a plain function of one row. It asks, and is
 * stopped if there is no answer yet. Once each row of a batch has had its turn, all that was asked
 * is answered together, and the rows that were stopped are evaluated again.
 */
export class Lookups {
  readonly #context: Context;
  #answers: Map<Lookup, Map<string, Value>> | undefined;
  #asked: Map<Lookup, Map<string, Row>> | undefined;
  /** What each row has drawn, by its place in the batch. */
  readonly #draws: (Map<Draw, Value[]> | undefined)[] = [];
  #place = 0;
  #drawn = 0;
  #anticipated = false;

  constructor(context: Context) {
    this.#context = context;
  }

  /** @param key Is the same for rows that have the same answer. */
  ask(lookup: Lookup, key: string, row: Row): Value {
    const answer = this.#answers?.get(lookup)?.get(key);
    if (answer !== undefined) return answer;
    const asked = this.#asked?.get(lookup) ?? new Map<string, Row>();
    if (!asked.has(key)) (this.#asked ??= new Map()).set(lookup, asked.set(key, row.slice()));
    this.#context.hold(asked.size);
    throw UNANSWERED;
  }

  /** A row that is evaluated again draws the same values, or else chances would be skewed. */
  draw(make: Draw): Value {
    const draws = (this.#draws[this.#place] ??= new Map<Draw, Value[]>());
    const values = draws.get(make) ?? [];
    draws.set(make, values);
    return (values[this.#drawn++] ??= make());
  }

  /** Makes the next evaluation at this place draw anew. */
  forgetDraws(place: number): void {
    if (place < this.#draws.length) this.#draws[place] = undefined;
  }

  /** Evaluates for the row at one place, and says whether that came to its end. */
  attempt(place: number, evaluate: (place: number) => void): boolean {
    this.#context.lookups = this;
    this.#place = place;
    this.#drawn = 0;
    try {
      evaluate(place);
      return true;
    } catch (error) {
      if (error !== UNANSWERED) throw error;
      return false;
    } finally {
      this.#context.lookups = undefined;
    }
  }

  /** Evaluates for each of `count` places, until none is stopped. */
  async settle(count: number, evaluate: (place: number) => void): Promise<void> {
    let open: number[] = [];
    for (let place = 0; place < count; place++) {
      this.#context.tick();
      if (!this.attempt(place, evaluate)) open.push(place);
    }
    while (open.length > 0) {
      await this.#answer();
      open = open.filter((place) => !this.attempt(place, evaluate));
    }
    const pause = this.#context.pause();
    if (pause !== undefined) await pause;
  }

  /**
   * For rows that must be evaluated in turn, when the one at `place` is stopped. The first time,
   * those after it are tried too, only so that their questions are answered with its own.
   */
  async anticipate(place: number, count: number, probe: (place: number) => unknown): Promise<void> {
    if (!this.#anticipated) {
      this.#anticipated = true;
      await this.settle(count, (at) => {
        try {
          if (at >= place) probe(at);
        } catch (error) {
          // A row may fail only because those before it have not had their turn.
          if (!(error instanceof CypherError)) throw error;
        }
      });
    }
    await this.#answer();
  }

  async #answer(): Promise<void> {
    const questions = this.#asked;
    if (questions === undefined) return;
    this.#asked = undefined;
    await this.#context.flush();
    for (const [lookup, asked] of questions) {
      const values = await lookup([...asked.values()], this.#context);
      const answers = this.#answers?.get(lookup) ?? new Map<string, Value>();
      [...asked.keys()].forEach((key, at) => answers.set(key, values[at] ?? null));
      (this.#answers ??= new Map()).set(lookup, answers);
    }
  }
}

/** The answer of a lookup, for an evaluator. */
export function ask(context: Context, lookup: Lookup, key: string, row: Row): Value {
  if (context.lookups === undefined) throw UNANSWERED;
  return context.lookups.ask(lookup, key, row);
}

/** Maps a batch by a function that evaluates expressions and has no effect of its own. */
export async function settle<R, T>(
  rows: readonly R[],
  context: Context,
  evaluate: (row: R) => T,
): Promise<T[]> {
  const results = new Array<T>(rows.length);
  await new Lookups(context).settle(rows.length, (place) => {
    results[place] = evaluate(rows[place] as R);
  });
  return results;
}

/**
 * Visits items until `visit` returns true. Past an item that is stopped it goes on, so that the
 * questions of all are answered together.
 */
export function visitAll<T>(
  items: readonly T[],
  context: Context,
  visit: (item: T) => boolean | void,
): void {
  let stopped = false;
  for (const item of items) {
    context.tick();
    try {
      if (visit(item) === true) break;
    } catch (error) {
      // What follows a stopped item is a guess, and so are its failures.
      if (error === UNANSWERED) stopped = true;
      else if (stopped) break;
      else throw error;
    }
  }
  if (stopped) throw UNANSWERED;
}
