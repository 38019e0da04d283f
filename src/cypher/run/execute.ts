import { checkChoice, checkCount, checkOptions, invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject, quote } from '../../core/describe.js';
import { checkFlag } from '../../database/check-flag.js';
import type { Sources } from '../../projection/sources.js';
import type { Store } from '../../store/store.js';
import { requireParameters } from '../check/check.js';
import type { Row } from '../expressions/scope.js';
import { compileFault } from '../syntax/faults.js';
import { fromJavaScript, toJavaScript } from '../values/javascript.js';
import type { Prepared } from './prepare.js';
import {
  noChanges,
  type QueryOptions,
  type QueryParameters,
  type QueryResult,
  type StreamOptions,
} from './result.js';
import { Run } from './run.js';
import { runSchemaCommand } from './schema-command.js';
import { drain, type Stage } from './stage.js';

/** The parts of a graph that a query runs on. */
export interface Target {
  readonly store: Store;
  readonly sources: Sources;
}

type Values = Record<string, unknown>;

/** Two queries that lock the same rows clause by clause can deadlock, and one then runs again. */
const RETRIES = 5;

export async function execute(
  prepared: Prepared,
  { store, sources }: Target,
  parameters: QueryParameters = {},
  options: QueryOptions = {},
): Promise<QueryResult> {
  checkOptions(options, ['signal', 'integers', 'readOnly', 'timeoutMs'], 'query()');
  const { signal, timeoutMs = store.limits.queryMs } = options;
  checkCount(timeoutMs, 'timeoutMs', 1);
  const readOnly = checkFlag(options.readOnly, 'readOnly') === true;
  const { work, writes } = prepared;
  if (readOnly && writes)
    throw compileFault(
      'ReadOnly',
      'This query writes, but may only read.',
      undefined,
      'SemanticError',
    );
  const run = new Run(store, sources, { writes, streaming: false, signal, timeoutMs });
  const toRow = rowMaker(prepared, run, options);
  const columns = [...prepared.columns];
  return run.timed(async () => {
    if ('kind' in work) {
      return { columns, rows: [], changes: await runSchemaCommand(work, store, run.signal) };
    }
    bind(prepared, parameters, run);
    const rows = await (writes
      ? write(prepared, work, parameters, run, toRow)
      : read(prepared, work, run, readOnly).then((found) =>
          columns.length === 0 ? [] : found.map(toRow),
        ));
    return { columns, rows, changes: writes ? run.changes.counts : noChanges() };
  });
}

function read(
  { needsSnapshot }: Prepared,
  stage: Stage,
  run: Run,
  readOnly: boolean,
): Promise<Row[]> {
  const {
    store: { database },
    signal,
  } = run;
  const all = (): Promise<Row[]> => drain(stage.run([[[]]], run), run);
  if (!readOnly) return needsSnapshot ? database.snapshot(all, signal) : all();
  const isolation = database.level === undefined ? 'repeatable read' : undefined;
  return database.transaction(all, { readOnly, isolation, signal });
}

function write(
  prepared: Prepared,
  stage: Stage,
  parameters: QueryParameters,
  run: Run,
  toRow: (row: Row) => Values,
): Promise<Values[]> {
  const {
    store: { database },
    signal,
  } = run;
  let tries = 0;
  const attempt = async (): Promise<Values[]> => {
    if (tries++ > 0) {
      run.restart();
      bind(prepared, parameters, run);
    }
    // An entity among the parameters is as it was last read, which may be long ago.
    await run.changes.known.reload();
    const rows = await drain(stage.run([[[]]], run), run);
    await run.changes.finish();
    return prepared.columns.length === 0 ? [] : rows.map(toRow);
  };
  if (database.level !== undefined || prepared.calls) return database.atomically(attempt, signal);
  return database.transaction(attempt, { retries: RETRIES, signal });
}

/** It opens no transaction, so that calls inside the loop find a connection even on a pool of 1. */
export async function* stream(
  prepared: Prepared,
  { store, sources }: Target,
  parameters: QueryParameters = {},
  options: StreamOptions = {},
): AsyncGenerator<Values> {
  checkOptions(options, ['signal', 'integers'], 'stream()');
  const { work, writes } = prepared;
  if (writes || 'kind' in work) throw invalidArgument('stream() only reads. Write with query().');

  const settings = {
    writes,
    streaming: true,
    signal: options.signal,
    timeoutMs: store.limits.queryMs,
  };
  const run = new Run(store, sources, settings);
  const toRow = rowMaker(prepared, run, options);
  const batches = (async function* () {
    bind(prepared, parameters, run);
    for await (const batch of work.run([[[]]], run))
      if (prepared.columns.length > 0) yield batch.map(toRow);
  })();
  try {
    for (;;) {
      const next = await run.timed(() => batches.next());
      if (next.done) return;
      yield* next.value;
    }
  } finally {
    await batches.return();
  }
}

function bind({ checked }: Prepared, given: QueryParameters, run: Run): void {
  if (!Array.isArray(given) && !isPlainObject(given)) {
    throw invalidArgument(`The parameters must be an object or an array, not ${describe(given)}.`);
  }
  const valueOf = (name: string): unknown =>
    Object.prototype.propertyIsEnumerable.call(given, name) ? Reflect.get(given, name) : undefined;
  requireParameters(checked, (name) => valueOf(name) !== undefined);
  for (const name of checked.parameters) {
    run.parameters.set(name, fromJavaScript(valueOf(name), run, `The parameter ${quote(name)}`));
  }
}

function rowMaker({ columns }: Prepared, run: Run, options: StreamOptions): (row: Row) => Values {
  const { integers = 'number' } = options;
  const bigints = checkChoice(integers, ['number', 'bigint'], 'integers') === 'bigint';
  // Copied for each row, so that a column named __proto__ is a key like any other.
  const blank: Values = Object.fromEntries(columns.map((name) => [name, null]));
  return (row) => {
    const values = { ...blank };
    columns.forEach((name, at) => (values[name] = toJavaScript(row[at] ?? null, run, bigints)));
    return values;
  };
}
