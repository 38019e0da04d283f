import type { Context, Evaluator } from '../../expressions/context.js';
import { settle } from '../../expressions/lookups.js';
import type { Row, Scope } from '../../expressions/scope.js';
import { printExpression } from '../../syntax/print.js';
import type { Expression } from '../../syntax/tree.js';
import { truth } from '../../values/faults.js';
import { keyOf } from '../../values/key.js';
import type { Planning } from '../planning.js';
import { inProcess, type Stage } from '../stage.js';

export function planWhere(where: Expression, scope: Scope, planning: Planning): Stage {
  const condition = planning.compile(where, scope);
  return inProcess(
    () => `WHERE ${printExpression(where)}`,
    async function* (input, context) {
      for await (const batch of input) yield await rowsWhere(batch, condition, context);
    },
  );
}

async function rowsWhere(rows: readonly Row[], test: Evaluator, context: Context): Promise<Row[]> {
  const verdicts = await settle(rows, context, (row) => truth(test(row, context)));
  return rows.filter((_, at) => verdicts[at]);
}

/** Keeps the first of the rows that agree in these slots. */
export function distinctBy(slots: readonly number[]): Stage {
  return inProcess(
    () => 'DISTINCT',
    async function* (input, context) {
      const seen = new Set<string>();
      const keyOfRow = (row: Row): string => keyOf(slots.map((slot) => row[slot] ?? null));
      for await (const batch of input) {
        const fresh = batch.filter((row) => seen.size < seen.add(keyOfRow(row)).size);
        context.hold(seen.size);
        yield fresh;
      }
    },
  );
}
