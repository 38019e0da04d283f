import type { Context, Evaluator } from '../../expressions/context.js';
import { settle } from '../../expressions/lookups.js';
import type { Row, Scope } from '../../expressions/scope.js';
import type { Planning } from '../../run/planning.js';
import type { Expression } from '../../syntax/tree.js';
import { variablesIn } from '../../syntax/walk.js';
import { truth } from '../../values/faults.js';
import { keyOf } from '../../values/key.js';
import { elementTestOf } from '../element-tests.js';
import type { Shortest } from '../pattern-graph.js';
import { isRandom } from '../purity.js';
import type { Gate } from './passable.js';

/** A shortest path, and the conditions that it is the shortest to pass. */
export interface PathSearch extends Shortest {
  readonly conditions: readonly Expression[];
}

interface Tests {
  /** Rows that agree in all that the tests read share one of `gates`, and so what it has judged. */
  readonly gateFor: (row: Row, gates: Map<string, Gate>, context: Context) => Gate | undefined;
  readonly checks: readonly Evaluator[];
}

/** Conditions on each element steer the search. Any other is checked on whole paths. */
export function splitConditions(search: PathSearch, scope: Scope, planning: Planning): Tests {
  const own = ownNames(search);
  const whole: Expression[] = [];
  const outer = new Set<number>();
  const tests = search.conditions.flatMap((condition) => {
    const test = elementTestOf(condition);
    const names = test ? [...variablesIn(test.where)].filter((it) => it !== test.variable) : [];
    const subject = test?.isPath ? search.path : search.edge.range && search.edge.name;
    if (
      !test ||
      test.of !== subject ||
      isRandom(condition) ||
      names.some((it) => own.includes(it))
    ) {
      whole.push(condition);
      return [];
    }
    for (const name of names) if (scope.has(name)) outer.add(scope.slotOf(name));
    const inner = scope.child();
    const slot = inner.declare(test.variable);
    return [{ ...test, slot, evaluate: planning.compile(test.where, inner) }];
  });
  const gateFor = (row: Row, gates: Map<string, Gate>, context: Context): Gate | undefined => {
    if (tests.length === 0) return undefined;
    const key = keyOf(
      [...outer].map((slot) => row[slot] ?? null),
      true,
    );
    const gate = gates.get(key) ?? {
      tables: new Set(tests.map(({ table }) => table)),
      admits: (entities) =>
        settle(entities, context, (entity) =>
          tests.every(({ table, slot, evaluate, wanted }) => {
            if (table !== entity.table) return true;
            const copy = row.slice();
            copy[slot] = entity;
            return truth(evaluate(copy, context)) === wanted;
          }),
        ),
    };
    gates.set(key, gate);
    return gate;
  };
  return { gateFor, checks: whole.map((it) => planning.compile(it, scope.child())) };
}

export function ownNames({ path, edge }: Shortest): string[] {
  return path === undefined ? [edge.name] : [path, edge.name];
}
