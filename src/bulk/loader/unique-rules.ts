import { sql } from 'kysely';
import type pg from 'pg';
import { quote } from '../../core/describe.js';
import { LimitError, UniqueViolationError, type KithgraphError } from '../../core/errors.js';
import { delimitLabel } from '../../core/labels.js';
import { readId, type Table } from '../../core/records.js';
import { decodeText, splitStored } from '../../core/values/decode.js';
import type { Sql } from '../../database/statement.js';
import { describeDeclaration, type IndexDeclaration } from '../../model/declaration.js';
import { all, outputs } from '../../query/compile/expressions.js';
import { jsonList } from '../../store/batches.js';
import { insertedIds } from '../../store/insertion.js';
import type { LinkRule } from '../../store/rules.js';
import { indexShape } from '../../store/schema/index-shape.js';
import type { Channel } from './channel.js';
import { COPIED_COLUMNS, rowJson, type TableRow } from './rows.js';

type UniqueRule = IndexDeclaration | LinkRule;
type Named = { readonly labels: string } | { readonly type: string };

/** A row that was not written, and why. */
export interface Refusal<R> {
  readonly row: R;
  readonly error: KithgraphError;
}

/** The graph's unique keys, has-ones and unique links. It finds which row broke which. */
export class UniqueRules {
  readonly #channel: Channel;
  /** By the name of their index. */
  readonly #rules = new Map<string, UniqueRule>();

  constructor(channel: Channel) {
    this.#channel = channel;
    for (const [name, it] of channel.store.rules.built()) {
      if (it.kind === 'unique' || it.kind === 'hasOne' || it.kind === 'uniqueLink') {
        this.#rules.set(name, it);
      }
    }
  }

  /** Whether any of the rows could break one. */
  concern(rows: readonly Named[]): boolean {
    return [...this.#rules.values()].some((rule) => rows.some(concerns(rule)));
  }

  /** The row at which a COPY failed, if that was a duplicate or too long for an index. */
  blame<R extends TableRow>(error: unknown, rows: readonly R[]): Refusal<R> | undefined {
    if (!(error instanceof UniqueViolationError || error instanceof LimitError)) return undefined;
    // A COPY fails with these only where the server sent an error, which is their cause.
    const cause = error.cause as pg.DatabaseError;
    // The context reads "COPY node, line 2", in the server's language.
    const row = rows[Number(/COPY\D+(\d+)/.exec(cause.where ?? '')?.[1]) - 1];
    const rule = error instanceof LimitError ? undefined : this.#rules.get(cause.constraint ?? '');
    return row && { row, error: rule ? violation(rule, row, cause) : error };
  }

  /** Inserts the rows that break no rule, which COPY cannot do, and gives the others. */
  async insert<R extends TableRow>(table: Table, rows: readonly R[]): Promise<Refusal<R>[]> {
    const channel = this.#channel;
    const byId = new Map(rows.map((row) => [row.id, row]));
    const columns = sql.raw(COPIED_COLUMNS[table]);
    const done = await channel.run(sql`with done as (
      insert into ${channel.store.table(table)} (${columns})
      select ${columns} from ${this.#input(table, byId)} order by id
      on conflict do nothing returning id) select string_agg(id::text, ',') as ids from done`);
    for (const id of insertedIds(done)) byId.delete(id);
    const broken = await this.#brokenRules(table, byId);
    return [...byId].map(([id, row]) => {
      const rule = broken.get(id);
      const unnamed = `The ${table} would be a duplicate in a unique index that no model declares.`;
      return { row, error: rule ? violation(rule, row) : new UniqueViolationError(unnamed) };
    });
  }

  async #brokenRules(
    table: Table,
    refused: Map<number, TableRow>,
  ): Promise<Map<number, UniqueRule>> {
    const broken = new Map<number, UniqueRule>();
    for (const rule of this.#rules.values()) {
      const shape = [...refused.values()].some(concerns(rule)) ? indexShape(rule) : undefined;
      if (shape === undefined) continue;
      const { columns, predicate } = shape;
      const name = (at: number): Sql => sql.raw(`k${at}`);
      const values = columns.map((value, at) => sql`${value} as ${name(at)}`);
      const same = columns.map((value, at) => sql`${value} = given.${name(at)}`);
      const rows = await this.#channel.run(sql`select ${outputs([sql`id`])} from (
        select id, ${sql.join(values)} from ${this.#input(table, refused)} where ${predicate}) given
        where exists (select from ${this.#channel.store.table(table)}
        where ${all([predicate, ...same])})`);
      for (const row of rows) broken.set(readId(row[0]), rule);
    }
    return broken;
  }

  #input(table: Table, rows: ReadonlyMap<number, TableRow>): Sql {
    const json = jsonList([...rows.values()].map(rowJson));
    return sql`jsonb_populate_recordset(null::${this.#channel.store.table(table)}, ${json}::jsonb)`;
  }
}

function concerns(rule: UniqueRule): (row: Named) => boolean {
  if ('type' in rule || rule.table === 'relationship') {
    const type = 'type' in rule ? rule.type : rule.owner;
    return (row) => 'type' in row && row.type === type;
  }
  const label = delimitLabel(rule.owner);
  return (row) => 'labels' in row && row.labels.includes(label);
}

function violation(rule: UniqueRule, row: TableRow, cause?: unknown): UniqueViolationError {
  const properties = 'keys' in rule ? rule.keys.map(({ key }) => key) : [];
  const stored = splitStored(row.properties);
  const values = properties.map((key) => `${key} ${showStored(stored.get(key) ?? 'null')}`);
  const what =
    'labels' in row ? 'a node' : `${row.type} from node ${row.startId} to node ${row.endId}`;
  const message =
    `Cannot load ${what}${values.length > 0 ? ` with ${values.join(' and ')}` : ''}: ` +
    `it would be a duplicate, but ${describeDeclaration(rule)}.`;
  return new UniqueViolationError(message, { cause, properties });
}

function showStored(text: string): string {
  const value = decodeText(text);
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'string') return quote(value);
  return typeof value === 'object' ? quote(text) : String(value).slice(0, 60);
}
