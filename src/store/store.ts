import { sql } from 'kysely';
import type { Limits } from '../core/limits.js';
import type { Row, SearchTable, Table } from '../core/records.js';
import { streamRows } from '../database/cursor.js';
import type { Database } from '../database/database.js';
import type { Sql, Statement } from '../database/statement.js';
import { shapeOf } from '../query/parameter.js';
import { PlanCache } from '../query/plan-cache.js';
import type { Plan } from '../query/plan.js';
import { ReadBatcher } from './read-batcher.js';
import type { Rules } from './rules.js';
import { Statistics } from './statistics.js';
import type { WriteHook } from './write-hook.js';

/** One graph's tables, and the means to run plans on them. Its identity is the graph's. */
export class Store {
  readonly plans: PlanCache;
  readonly statistics: Statistics;
  /** Set by the graph, since the code behind it lies above the store. */
  hook: WriteHook | undefined;
  readonly #batcher: ReadBatcher;

  constructor(
    readonly database: Database,
    readonly schema: string,
    readonly limits: Limits,
    readonly rules: Rules,
  ) {
    this.plans = new PlanCache({ schema, limits });
    this.statistics = new Statistics(database, schema);
    this.#batcher = new ReadBatcher(database, this.plans);
  }

  table(name: Table | SearchTable): Sql {
    return sql.id(this.schema, name);
  }

  statement(plan: Plan): Statement {
    return this.plans.statement(shapeOf(plan));
  }

  run(plan: Plan, signal?: AbortSignal): Promise<Row[]> {
    return this.database.run(this.statement(plan), signal && { signal });
  }

  /** Like `run`, but reads from many anchors that are asked for at once share one statement. */
  read(plan: Plan, signal?: AbortSignal): Promise<Row[]> {
    const batchable = signal === undefined && plan.steps[0]?.kind === 'anchor';
    return batchable ? this.#batcher.read(shapeOf(plan)) : this.run(plan, signal);
  }

  stream(plan: Plan, signal?: AbortSignal): AsyncGenerator<Row[]> {
    return streamRows(this.database, this.statement(plan), signal);
  }

  /** Runs a statement that is no plan. See {@link PlanCache.template}. */
  runTemplate(key: string, values: readonly unknown[], build: () => Sql): Promise<Row[]> {
    return this.database.run(this.plans.template(key, values, build));
  }
}
