import type { Value } from '../values/value.js';
import type { Context } from './context.js';
import type { Row } from './scope.js';

/** Answers many rows' questions at once, with a value for each. */
export type Lookup = (rows: readonly Row[], context: Context) => Promise<readonly Value[]>;

/** Ends an evaluation that has asked what is not answered yet. It is made once, for speed. */
export const UNANSWERED = new Error('An expression that reads the graph was not run by settle().');

/**
 * Lets an expression read the graph, though it is a plain function of one row. It asks, and is
 * stopped if there is no answer yet. Once each row of a batch has had its turn, all that was asked
 * is answered together, and the rows that were stopped are evaluated again.
 */
export class Lookups {
  readonly #answers = new Map<Lookup, Map<string, Value>>();
  readonly #asked = new Map<Lookup, Map<string, Row>>();
  #draws: number[] | undefined;
  #drawn = 0;

  /** @param key Is the same for rows that have the same answer. */
  ask(lookup: Lookup, key: string, row: Row): Value {
    const answer = this.#answers.get(lookup)?.get(key);
    if (answer !== undefined) return answer;
    const asked = this.#asked.get(lookup) ?? new Map<string, Row>();
    if (!asked.has(key)) this.#asked.set(lookup, asked.set(key, row.slice()));
    throw UNANSWERED;
  }

  /** A row that is evaluated again draws the same numbers, or else chances would be skewed. */
  random(): number {
    if (this.#draws === undefined) return Math.random();
    return (this.#draws[this.#drawn++] ??= Math.random());
  }

  /** Evaluates, with the numbers that earlier tries drew. `undefined` means that it was stopped. */
  attempt<T>(evaluate: () => T, draws: number[]): { result: T } | undefined {
    [this.#draws, this.#drawn] = [draws, 0];
    try {
      return { result: evaluate() };
    } catch (error) {
      if (error !== UNANSWERED) throw error;
      return undefined;
    } finally {
      this.#draws = undefined;
    }
  }

  /** Answers all that was asked. */
  async answer(context: Context): Promise<void> {
    const questions = [...this.#asked];
    this.#asked.clear();
    await context.flush();
    for (const [lookup, asked] of questions) {
      const values = await lookup([...asked.values()], context);
      const answers = this.#answers.get(lookup) ?? new Map<string, Value>();
      [...asked.keys()].forEach((key, at) => answers.set(key, values[at] ?? null));
      this.#answers.set(lookup, answers);
    }
  }

  forget(): void {
    if (this.#answers.size > 0) this.#answers.clear();
  }
}

/** Maps a batch by a function that evaluates expressions and has no effect of its own. */
export async function settle<R, T>(
  rows: readonly R[],
  context: Context,
  evaluate: (row: R) => T,
): Promise<T[]> {
  context.tick(rows.length);
  const results = new Array<T>(rows.length);
  let open = rows.map((row, at) => ({ row, at, draws: [] as number[] }));
  const lookups = context.lookups;
  for (;;) {
    open = open.filter(({ row, at, draws }) => {
      const done = lookups.attempt(() => evaluate(row), draws);
      if (done !== undefined) results[at] = done.result;
      return done === undefined;
    });
    if (open.length === 0) return results;
    await lookups.answer(context);
  }
}
