import { sql } from 'kysely';
import { LimitError, ValidationError, type KithgraphError } from '../core/errors.js';
import type { Sql } from './statement.js';

const MARK = 'kithgraph refuses ';

const REFUSALS = {
  paths: (budget: string, cause: unknown): KithgraphError =>
    new LimitError(
      `The query walks more than ${budget} paths. If only their ends matter, add distinct() or ` +
        'DISTINCT. Or else lower the depth, or raise limits.paths.',
      { cause },
    ),
  time: (_: string, cause: unknown): KithgraphError =>
    new LimitError(
      'The query ran out of time. Narrow it, or raise limits.queryMs or the option timeoutMs.',
      { cause },
    ),
  increment: (key: string, cause: unknown): KithgraphError => {
    const message = `${key} cannot take this increment: it is no number, or would leave its range`;
    return new ValidationError('INVALID_VALUE', `${message}.`, {
      cause,
      issues: [{ property: key, message }],
    });
  },
};

/**
 * An integer expression that fails its statement when it is evaluated. Plain SQL cannot raise an
 * error, but a cast that fails repeats its input. `row` is any column, which keeps the planner
 * from evaluating the cast ahead of time.
 */
export function refuse(reason: keyof typeof REFUSALS, detail: Sql, row: Sql): Sql {
  const text = sql`${sql.lit(`${MARK}${reason}<`)} || ${detail} || '>' || left(${row}::text, 0)`;
  return sql`(${text})::integer`;
}

/** The error for a failed cast, if {@link refuse} caused it. */
export function readRefusal(cause: Error): KithgraphError | undefined {
  const [, reason, detail = ''] = new RegExp(`${MARK}(\\w+)<(.*)>`, 's').exec(cause.message) ?? [];
  const refusal = Object.entries(REFUSALS).find(([name]) => name === reason)?.[1];
  return refusal?.(detail, cause);
}
