import { accumulatorOf, type Accumulator, type Gathering } from '../../expressions/aggregates.js';
import type { Context } from '../../expressions/context.js';
import { settle } from '../../expressions/lookups.js';
import type { Row, Scope } from '../../expressions/scope.js';
import { printExpression } from '../../syntax/print.js';
import type { Expression, ExpressionOf, ProjectionItem } from '../../syntax/tree.js';
import { hasAggregate, mapChildren } from '../../syntax/walk.js';
import { keyOf } from '../../values/key.js';
import { ORIGIN, type Planning } from '../planning.js';
import { inBatches, inProcess, type Stage } from '../stage.js';

interface Group {
  /** Its first row, with the keys in their slots. */
  readonly row: Row;
  readonly accumulators: readonly Accumulator[];
}

/**
 * Makes one row of each group, with its keys and aggregates in hidden variables.
 *
 * @returns Also the items as they read those variables.
 */
export function planGrouping(
  items: readonly ProjectionItem[],
  scope: Scope,
  planning: Planning,
): { stage: Stage; items: ProjectionItem[] } {
  const keys: Part<Expression>[] = [];
  const calls: Part<ExpressionOf<'aggregate'>>[] = [];
  const hide = <E extends Expression>(expression: E, parts: Part<E>[]): Expression => {
    const name = `\0group ${scope.width}`;
    parts.push({ expression, slot: scope.declare(name) });
    return { kind: 'variable', name };
  };
  const lift = (it: Expression): Expression => {
    if (it.kind === 'aggregate') return hide(it, calls);
    return hasAggregate(it) ? mapChildren(it, lift) : it;
  };
  const rewritten = items.map(({ name, expression }) => ({
    name,
    expression: hasAggregate(expression) ? lift(expression) : hide(expression, keys),
  }));
  return { stage: grouping(keys, calls, scope, planning), items: rewritten };
}

interface Part<E> {
  readonly expression: E;
  readonly slot: number;
}

function grouping(
  keys: readonly Part<Expression>[],
  calls: readonly Part<ExpressionOf<'aggregate'>>[],
  scope: Scope,
  planning: Planning,
): Stage {
  const keyValues = keys.map(({ expression }) => planning.compile(expression, scope));
  const args = calls.map(({ expression }) =>
    expression.args.map((it) => planning.compile(it, scope)),
  );
  const starts = calls.map(({ expression }) => accumulatorOf(expression));
  const standing = standingRows(keys, scope, planning);
  const describe = (): string =>
    `Aggregate ${calls.map(({ expression }) => printExpression(expression)).join(', ')}`;
  return inProcess(describe, async function* (input, context) {
    const groups = new Map<string, Group>();
    let kept = 0;
    const gathering: Gathering = { context, keep: () => context.hold(++kept) };
    const groupOf = (first: Row, values: Row): Group => {
      const key = keyOf(values.length > 1 ? values : (values[0] ?? null));
      let group = groups.get(key);
      if (group !== undefined) return group;
      group = { row: first.slice(), accumulators: starts.map((start) => start(gathering)) };
      for (const [at, { slot }] of keys.entries()) group.row[slot] = values[at] ?? null;
      context.hold(groups.set(key, group).size);
      return group;
    };
    const keysOf = (row: Row): Row => keyValues.map((evaluate) => evaluate(row, context));
    for (const row of standing(context)) groupOf(row, keysOf(row));
    for await (const batch of input) {
      const evaluated = await settle(batch, context, (row) => ({
        row,
        values: keysOf(row),
        given: args.map((list) => list.map((evaluate) => evaluate(row, context))),
      }));
      for (const { row, values, given } of evaluated) {
        groupOf(row, values).accumulators.forEach((accumulator, at) => {
          // count(*) has no argument, and counts every row.
          const [value = true, second = null] = given[at] ?? [];
          if (value !== null) accumulator.add(value, second);
        });
      }
    }
    const rows = Array.from(groups.values(), ({ row, accumulators }) => {
      calls.forEach(({ slot }, at) => (row[slot] = accumulators[at]?.result() ?? null));
      return row;
    });
    yield* inBatches(rows);
  });
}

/** With no keys of its own, an aggregation has a group even for no rows: one for each outer row. */
function standingRows(
  keys: readonly Part<Expression>[],
  scope: Scope,
  { outer }: Planning,
): (context: Context) => Row[] {
  if (keys.length > (outer === undefined ? 0 : 1)) return () => [];
  if (outer === undefined) return () => [[]];
  const slot = scope.slotOf(ORIGIN);
  return (context) =>
    Array.from({ length: outer.counts.get(context) ?? 0 }, (_, origin) => {
      const row: Row = [];
      row[slot] = origin;
      return row;
    });
}
