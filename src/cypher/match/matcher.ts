import type { Context } from '../expressions/context.js';
import type { Row } from '../expressions/scope.js';
import type { PlanStep } from '../run/stage.js';

/** Some matches, each as its input row with the new variables. */
export interface Matches {
  readonly rows: Row[];
  /** The place of each one's input row. They never fall, from the first match to the last. */
  readonly owners: number[];
}

/** Finds a pattern for a whole batch of rows at once. */
export interface Matcher {
  match(rows: readonly Row[], context: Context): AsyncIterable<Matches>;
  explain(context: Context): readonly PlanStep[];
}

export function matchesWhere({ rows, owners }: Matches, verdicts: readonly unknown[]): Matches {
  const passes = (_: unknown, at: number): boolean => verdicts[at] === true;
  return { rows: rows.filter(passes), owners: owners.filter(passes) };
}

/** Gives each row that has no match once, as `pad` makes it. */
export function optionally(matcher: Matcher, pad: (row: Row) => Row): Matcher {
  return {
    explain: (context) => matcher.explain(context),
    async *match(input, context) {
      let next = 0;
      const padUpTo = (end: number, { rows, owners }: Matches): void => {
        for (; next < end; next++) {
          rows.push(pad(input[next]!));
          owners.push(next);
        }
      };
      for await (const found of matcher.match(input, context)) {
        const all: Matches = { rows: [], owners: [] };
        for (const [at, owner] of found.owners.entries()) {
          padUpTo(owner, all);
          next = owner + 1;
          all.rows.push(found.rows[at]!);
          all.owners.push(owner);
        }
        yield all;
      }
      const last: Matches = { rows: [], owners: [] };
      padUpTo(input.length, last);
      yield last;
    },
  };
}

/** Gives the first match of each row. */
export function firstOnly(matcher: Matcher): Matcher {
  return {
    explain: (context) => matcher.explain(context),
    async *match(input, context) {
      let last = -1;
      for await (const found of matcher.match(input, context)) {
        yield matchesWhere(
          found,
          found.owners.map((owner) => last !== (last = owner)),
        );
        if (last === input.length - 1) return;
      }
    },
  };
}
