import type { Context } from '../../expressions/context.js';
import { settle } from '../../expressions/lookups.js';
import type { Row, Scope } from '../../expressions/scope.js';
import type { Planning } from '../../run/planning.js';
import { inBatches } from '../../run/stage.js';
import type { Expression } from '../../syntax/tree.js';
import { variablesIn } from '../../syntax/walk.js';
import { isEntity, type PathValue } from '../../values/entities.js';
import { truth } from '../../values/faults.js';
import { keyOf } from '../../values/key.js';
import { describeMatch, tidy } from '../describe.js';
import { elementTestOf } from '../element-tests.js';
import type { Matcher, Matches } from '../matcher.js';
import type { Shortest } from '../pattern-graph.js';
import { isRandom } from '../purity.js';
import type { Request } from '../request.js';
import { boundAsExpression, depthOf } from '../translate/depths.js';
import { findShortest, type Errand } from './find-shortest.js';
import type { Gate } from './passable.js';

/** A shortest path, and the conditions that it is the shortest to pass. */
export interface PathSearch extends Shortest {
  readonly conditions: readonly Expression[];
}

/** Splits a request into one for all that SQL matches, and the searches that follow it in turn. */
export function divide(request: Request): { ends: Request; searches: PathSearch[] } {
  const { graph } = request;
  const needs = request.needs.copy();
  const lastNeeded = (condition: Expression): number => {
    const names = variablesIn(condition);
    return graph.shortest.findLastIndex((it) => ownNames(it).some((name) => names.has(name)));
  };
  const conditionsOf = (at: number): Expression[] =>
    graph.conditions.filter((it) => lastNeeded(it) === at);
  const searches = graph.shortest.map((it, at) => ({ ...it, conditions: conditionsOf(at) }));
  for (const { edge, conditions } of searches) {
    needs.add(edge.left, ['identity']).add(edge.right, ['identity']);
    for (const condition of conditions) {
      needs.read(condition);
      for (const name of variablesIn(condition)) needs.add(name, ['identity']);
    }
  }
  const rest = { ...graph, shortest: [], conditions: conditionsOf(-1) };
  return { ends: { ...request, graph: rest, needs, first: false }, searches };
}

/** Extends each match with the shortest paths between two of its nodes. */
export function withShortest(
  ends: Matcher,
  search: PathSearch,
  scope: Scope,
  planning: Planning,
): Matcher {
  const { edge, path, all } = search;
  const [left, right, listSlot] = [edge.left, edge.right, edge.name].map((it) => scope.slotOf(it));
  const bounds = edge.range ? [edge.range.min, edge.range.max] : [1, 1];
  const depths = bounds.map((it) => planning.compile(boundAsExpression(it), scope));
  const { gateFor, checks } = splitConditions(search, scope, planning);
  const extend = (row: Row, found: PathValue): Row => {
    const copy = row.slice();
    copy[listSlot!] = edge.range ? found.relationships : (found.relationships[0] ?? null);
    if (path !== undefined) copy[scope.slotOf(path)] = found;
    return copy;
  };
  const idAt = (row: Row, slot: number | undefined): number => {
    const node = row[slot!] ?? null;
    return isEntity(node) ? node.id : 0;
  };
  return {
    explain: (context) => [
      ...ends.explain(context),
      { runsIn: 'process', description: describe(search) },
    ],
    async *match(input, context) {
      const [least = 1, most = 1] = depths.map((it, at) => depthOf(it([], context), bounds[at]));
      for await (const { rows, owners } of ends.match(input, context)) {
        const gates = new Map<string, Gate>();
        const errands = rows.map((row): Errand => {
          return {
            startId: idAt(row, left),
            endId: idAt(row, right),
            gate: gateFor(row, gates, context),
          };
        });
        const passes = (found: readonly (readonly [number, PathValue])[]): Promise<boolean[]> =>
          settle(found, context, ([at, it]) => {
            const row = checks.length > 0 ? extend(rows[at]!, it) : [];
            return checks.every((check) => truth(check(row, context)) === true);
          });
        const found = await findShortest({ errands, edge, least, most, all, passes }, context);
        for (const batch of inBatches(found)) {
          const matches: Matches = {
            rows: batch.map(([at, it]) => extend(rows[at]!, it)),
            owners: batch.map(([at]) => owners[at]!),
          };
          yield matches;
        }
      }
    },
  };
}

/** Conditions on each element steer the search. Any other is checked on whole paths. */
function splitConditions(search: PathSearch, scope: Scope, planning: Planning) {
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
  /** Rows that agree in all that the tests read share a gate, and so what it has judged. */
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

function ownNames({ path, edge }: Shortest): string[] {
  return path === undefined ? [edge.name] : [path, edge.name];
}

function describe({ edge, all, conditions }: PathSearch): string {
  const graph = { nodes: new Map(), edges: [edge], paths: [], shortest: [], conditions };
  const text = describeMatch(graph, conditions).slice('MATCH '.length);
  return tidy([`${all ? 'allShortestPaths' : 'shortestPath'}, by a finder: ${text}`]).join('');
}
