import type { Row, Scope } from '../expressions/scope.js';
import type { Planning } from '../run/planning.js';
import { planOrdering } from '../run/reading/ordering.js';
import { planProjection } from '../run/reading/projection.js';
import { inSeries, type Batches, type Stage } from '../run/stage.js';
import type { Clause } from '../syntax/tree.js';
import { needsOf } from './needs.js';
import { withoutWhere, type Paging } from './page.js';
import { hiddenName, variable } from './pattern-graph.js';
import type { ProjectionClause } from './reduction.js';
import type { Request } from './request.js';
import { StatementMatcher } from './statement-matcher.js';

/** A stage, and the clauses that are still to be planned after it. */
export interface Reading {
  readonly stage: Stage;
  readonly rest: readonly Clause[];
}

/**
 * Has SQL sort and slice. Whether it can shows only in a run: there must be one input row, and no
 * list or map among the keys. Otherwise `plain` gives the matches, and the process does the rest.
 *
 * @param plain Its first clause is the projection.
 */
export function planPage(
  { page, counts, clause }: Paging,
  request: Request,
  plain: Reading,
  scope: Scope,
  planning: Planning,
): Reading {
  const [whole, ...later] = plain.rest as [ProjectionClause, ...Clause[]];
  for (const { name } of counts ?? []) scope.declare(name);
  // Each item of a projection that merges is a key, even one that nothing reads later.
  const needs = needsOf([{ ...clause, distinct: counts !== undefined }, ...later], planning.writes);
  const after = scope.child();
  const matcher = new StatementMatcher({ ...request, after, needs, counts, page }, planning);
  if (counts === undefined) {
    const fallback = inSeries([
      plain.stage,
      ...planOrdering({ ...clause, ...page }, after, planning),
    ]);
    return { stage: either(matcher, inSeries([]), fallback), rest: [clause, ...later] };
  }
  const items = clause.items.map(({ name }) => ({ name, hidden: hiddenName('item') }));
  const slots = items.map(({ hidden }) => scope.declare(hidden));
  const project = (it: ProjectionClause): Stage =>
    inSeries([planProjection(withoutWhere(it), after.child(), planning).stage, moveTo(slots)]);
  const renaming = items.map(({ name, hidden }) => ({ name, expression: variable(hidden) }));
  return {
    stage: either(matcher, project(clause), inSeries([plain.stage, project(whole)])),
    rest: [{ ...clause, items: renaming }, ...later],
  };
}

function either(matcher: StatementMatcher, finish: Stage, fallback: Stage): Stage {
  return {
    explain(context) {
      const steps = matcher.explain(context);
      return steps.length > 0 ? steps : fallback.explain(context);
    },
    async *run(input, context) {
      const { only, all } = await peek(input);
      let isDone = false;
      async function* matches(row: Row): AsyncGenerator<readonly Row[]> {
        const found = matcher.match([row], context);
        try {
          let next = await found.next();
          for (; !next.done; next = await found.next()) yield next.value.rows;
          isDone = next.value;
        } finally {
          await found.return(true);
        }
      }
      if (only !== undefined) yield* finish.run(matches(only), context);
      if (!isDone) yield* fallback.run(all, context);
    },
  };
}

/** Reads just far enough to tell whether there is exactly one row. */
async function peek(input: Batches): Promise<{ only: Row | undefined; all: Batches }> {
  const source =
    Symbol.asyncIterator in input ? input[Symbol.asyncIterator]() : input[Symbol.iterator]();
  let seen: readonly Row[] = [];
  while (seen.length < 2) {
    const next = await source.next();
    if (next.done) return { only: seen[0], all: [seen] };
    seen = [...seen, ...next.value];
  }
  async function* all(): AsyncGenerator<readonly Row[]> {
    try {
      yield seen;
      for (let next = await source.next(); !next.done; next = await source.next()) yield next.value;
    } finally {
      await source.return?.();
    }
  }
  return { only: undefined, all: all() };
}

/** Puts the items of a projection back into rows of the scope before it. */
function moveTo(slots: readonly number[]): Stage {
  const move = (items: Row): Row => {
    const row: Row = [];
    slots.forEach((slot, at) => (row[slot] = items[at] ?? null));
    return row;
  };
  return {
    explain: () => [],
    async *run(input) {
      for await (const batch of input) yield batch.map(move);
    },
  };
}
