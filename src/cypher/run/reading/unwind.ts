import type { Context } from '../../expressions/context.js';
import { progressionOf } from '../../expressions/functions/lists.js';
import { Lookups } from '../../expressions/lookups.js';
import type { Row, Scope } from '../../expressions/scope.js';
import { printClause } from '../../syntax/print.js';
import type { Expression, UnwindClause } from '../../syntax/tree.js';
import { isList, type Value } from '../../values/value.js';
import type { Planning } from '../planning.js';
import { BATCH_ROWS, inProcess, type Stage } from '../stage.js';

/** Lists are evaluated for as many rows at once as hold about this many items. */
const MOST_ITEMS = 16 * BATCH_ROWS;

export function planUnwind(clause: UnwindClause, scope: Scope, planning: Planning): Stage {
  const itemsOf = planItems(clause.list, scope, planning);
  const slot = scope.declare(clause.variable);
  return inProcess(
    () => printClause(clause),
    async function* (input, context) {
      let output: Row[] = [];
      for await (const batch of input) {
        for await (const lists of listsOf(batch, context, itemsOf)) {
          for (const { row, items } of lists) {
            for (let at = 0; at < items.length; at++) {
              const copy = row.slice();
              copy[slot] = items.at(at) ?? null;
              if (output.push(copy) < BATCH_ROWS) continue;
              yield output;
              output = [];
              context.tick(BATCH_ROWS);
              await context.pause();
            }
          }
        }
      }
      yield output;
    },
  );
}

interface Items {
  readonly length: number;
  at(index: number): Value | undefined;
}

type ItemsOf = (row: Row, context: Context) => Items;

/** A `range()` is never made as a list, so it may be longer than one. */
function planItems(list: Expression, scope: Scope, planning: Planning): ItemsOf {
  if (list.kind === 'function' && list.name === 'range') {
    const args = list.args.map((arg) => planning.compile(arg, scope));
    return (row, context) => {
      const range = progressionOf(args.map((arg) => arg(row, context)));
      if (range === null) return [];
      return { length: range.count, at: (index) => range.start + BigInt(index) * range.step };
    };
  }
  const evaluate = planning.compile(list, scope);
  return (row, context) => {
    const value = evaluate(row, context);
    return isList(value) ? value : value === null ? [] : [value];
  };
}

async function* listsOf(
  batch: readonly Row[],
  context: Context,
  itemsOf: ItemsOf,
): AsyncGenerator<{ row: Row; items: Items }[]> {
  const lookups = new Lookups(context);
  let lists: { row: Row; items: Items }[] = [];
  let held = 0;
  for (const [place, row] of batch.entries()) {
    const evaluate = (): void => {
      const items = itemsOf(row, context);
      lists.push({ row, items });
      held += items.length;
    };
    while (!lookups.attempt(place, evaluate)) {
      await lookups.anticipate(place, batch.length, (at) => itemsOf(batch[at] ?? row, context));
    }
    if (held < MOST_ITEMS) continue;
    yield lists;
    [lists, held] = [[], 0];
  }
  yield lists;
}
