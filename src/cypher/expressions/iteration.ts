import type { ExpressionOf } from '../syntax/tree.js';
import { truth, wrongType } from '../values/faults.js';
import { isList, type List, type Value } from '../values/value.js';
import type { Compile } from './compile.js';
import type { Context, Evaluator } from './context.js';
import { bounded } from './growth.js';
import { visitAll } from './lookups.js';
import type { Row, Scope } from './scope.js';

// A local variable has a slot of its own in the row, which each item overwrites.

export function comprehension(
  it: ExpressionOf<'list-comprehension'>,
  scope: Scope,
  compile: Compile,
): Evaluator {
  const inner = scope.child();
  const slot = inner.declare(it.variable);
  const where = it.where && compile(it.where, inner);
  const result = it.result && compile(it.result, inner);
  return overList(compile(it.list, scope), 'A list comprehension', (list, row, context) => {
    const results: Value[] = [];
    visitAll(list, context, (item) => {
      row[slot] = item;
      if (where && truth(where(row, context)) !== true) return;
      results.push(result ? result(row, context) : item);
    });
    return bounded(results, context);
  });
}

/** Each quantifier's answer is sure once this many items gave this verdict. */
const DECIDED_BY = {
  all: { verdict: false, count: 1, answer: false },
  any: { verdict: true, count: 1, answer: true },
  none: { verdict: true, count: 1, answer: false },
  single: { verdict: true, count: 2, answer: false },
} as const;

export function quantifier(
  it: ExpressionOf<'quantifier'>,
  scope: Scope,
  compile: Compile,
): Evaluator {
  const inner = scope.child();
  const slot = inner.declare(it.variable);
  const where = compile(it.where, inner);
  const { verdict, count, answer } = DECIDED_BY[it.quantifier];
  return overList(compile(it.list, scope), `${it.quantifier}()`, (list, row, context) => {
    let found = 0;
    let unknown = false;
    visitAll(list, context, (item) => {
      row[slot] = item;
      const value = truth(where(row, context));
      unknown ||= value === null;
      return value === verdict && ++found === count;
    });
    if (found === count) return answer;
    if (unknown) return null;
    return it.quantifier === 'single' ? found === 1 : !answer;
  });
}

export function reduction(it: ExpressionOf<'reduce'>, scope: Scope, compile: Compile): Evaluator {
  const initial = compile(it.initial, scope);
  const inner = scope.child();
  const [total, slot] = [inner.declare(it.accumulator), inner.declare(it.variable)];
  const step = compile(it.step, inner);
  return overList(compile(it.list, scope), 'reduce()', (list, row, context) => {
    row[total] = initial(row, context);
    visitAll(list, context, (item) => {
      row[slot] = item;
      row[total] = step(row, context);
    });
    return row[total] ?? null;
  });
}

function overList(
  source: Evaluator,
  what: string,
  walk: (list: List, row: Row, context: Context) => Value,
): Evaluator {
  return (row, context) => {
    const list = source(row, context);
    if (list === null) return null;
    if (!isList(list)) throw wrongType(what, 'a list', list);
    return walk(list, row, context);
  };
}
