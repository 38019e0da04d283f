import { CypherError } from '../../../core/errors.js';
import type { Context } from '../../expressions/context.js';
import { Lookups, settle } from '../../expressions/lookups.js';
import type { Row } from '../../expressions/scope.js';
import { isEntity } from '../../values/entities.js';
import type { Value } from '../../values/value.js';

/** One change for one row, in memory: an item of SET, say, or an element of CREATE. */
export interface Action {
  /** The entity that it changes, which is locked first. */
  readonly target?: (row: Row, context: Context) => Value;
  /** Evaluates its expressions, with no effect. What it returns makes the change. */
  prepare(row: Row, context: Context): () => void;
}

/** A clause that writes, for all of its rows. It may change the rows that it is given. */
export type Write = (rows: Row[], context: Context) => Promise<Row[]>;

/** Does all actions for one row before the next, which therefore sees what they did. */
export function inTurn(actions: readonly Action[]): Write {
  return async (rows, context) => {
    await lockTargets(actions, rows, context);
    const performer = new Performer(actions, rows, context);
    for (const [place, row] of rows.entries()) {
      const waiting = performer.perform(row, place);
      if (waiting !== undefined) await waiting;
    }
    return rows;
  };
}

export async function lockTargets(
  actions: readonly Action[],
  rows: readonly Row[],
  context: Context,
): Promise<void> {
  const targets = actions.flatMap(({ target }) => target ?? []);
  if (targets.length === 0) return;
  const found = await settle(rows, context, (row) =>
    targets.map((target) => {
      try {
        return target(row, context);
      } catch (error) {
        // The action meets it again in its turn, unless an earlier one has mended its cause.
        if (error instanceof CypherError) return null;
        throw error;
      }
    }),
  );
  await context.changes.lock(found.flat().filter(isEntity));
}

/** Does actions row by row, and waits only where an expression needs the database. */
export class Performer {
  readonly #steps: readonly { action: Action; lookups: Lookups }[];
  readonly #rows: readonly Row[];
  readonly #context: Context;

  /** @param rows Those that are likely to come, so that their questions can be asked together. */
  constructor(actions: readonly Action[], rows: readonly Row[], context: Context) {
    this.#steps = actions.map((action) => ({ action, lookups: new Lookups(context) }));
    this.#rows = rows;
    this.#context = context;
  }

  /** @returns Something to wait for, if it could not finish at once. */
  perform(row: Row, place: number, from = 0): Promise<void> | undefined {
    const [context, rows] = [this.#context, this.#rows];
    for (const [at, { action, lookups }] of this.#steps.entries()) {
      if (at < from) continue;
      context.tick();
      if (lookups.attempt(place, () => action.prepare(row, context)())) {
        lookups.forgetDraws(place);
        continue;
      }
      return lookups
        .anticipate(place, rows.length, (other) => action.prepare(rows[other] ?? row, context))
        .then(() => this.perform(row, place, at));
    }
    context.hold(context.changes.created / ENTITIES_PER_ROW);
    return place % 256 === 255 ? context.pause() : undefined;
  }
}

const ENTITIES_PER_ROW = 4;
