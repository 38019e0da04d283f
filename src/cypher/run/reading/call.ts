import { invalidArgument } from '../../../core/arguments.js';
import { describe } from '../../../core/describe.js';
import { findRecords } from '../../../store/read-records.js';
import type { Context } from '../../expressions/context.js';
import { settle } from '../../expressions/lookups.js';
import type { Row, Scope } from '../../expressions/scope.js';
import type { Procedure, ProcedureType } from '../../procedures/procedure.js';
import { unsupported } from '../../syntax/faults.js';
import type { CallClause } from '../../syntax/tree.js';
import { wrongType } from '../../values/faults.js';
import { fromJavaScript, toJavaScript } from '../../values/javascript.js';
import { VALUE_TYPES } from '../../values/value-types.js';
import type { Value } from '../../values/value.js';
import type { Planning } from '../planning.js';
import {
  BATCH_ROWS,
  drain,
  inBatches,
  inProcess,
  inSeries,
  type Batches,
  type Stage,
} from '../stage.js';
import { planWhere } from './filter.js';

/** A column that the query takes from a procedure. */
interface Column {
  readonly name: string;
  readonly type: ProcedureType;
  readonly slot: number;
}

export function planCall(clause: CallClause, scope: Scope, planning: Planning): Stage {
  const name = clause.procedure;
  const procedure = planning.procedure(name);
  if (procedure === undefined) throw unsupported(`The procedure ${name}`, clause);
  const args = (clause.args ?? []).map((arg) => planning.compile(arg, scope));
  const yields = clause.yields === '*' ? [] : (clause.yields ?? []);
  const columns = yields.map(({ column, variable }): Column => {
    const type = procedure.outputs.find((it) => it.name === column)?.type ?? 'any';
    return { name: column, type, slot: scope.declare(variable) };
  });
  async function* call(
    input: Batches,
    context: Context,
    it: Procedure,
  ): AsyncGenerator<Row[], void> {
    let output: Row[] = [];
    for await (const batch of input) {
      const given = await settle(batch, context, (row) => args.map((arg) => arg(row, context)));
      for (const [at, row] of batch.entries()) {
        for await (const result of resultsOf(name, it, given[at] ?? [], context)) {
          if (output.push(withColumns(row, columns, result, name, context)) < BATCH_ROWS) continue;
          yield await readEntities(output, columns, context);
          output = [];
          await context.pause();
        }
      }
    }
    yield await readEntities(output, columns, context);
  }
  const stage = inProcess(
    () => `CALL ${name}`,
    async function* (input, context) {
      if (!procedure.writes) return yield* call(input, context, procedure);
      const rows = await drain(call([await drain(input, context)], context, procedure), context);
      await context.changes.known.reload();
      yield* inBatches(rows);
    },
  );
  return clause.where ? inSeries([stage, planWhere(clause.where, scope, planning)]) : stage;
}

/** A procedure with no outputs passes its row on once. */
async function* resultsOf(
  name: string,
  procedure: Procedure,
  values: readonly Value[],
  context: Context,
): AsyncGenerator<unknown> {
  const args = procedure.inputs.map((input, at): [string, unknown] => {
    const value = asType(values[at] ?? null, input.type, `The argument ${input.name} of ${name}`);
    return [input.name, toJavaScript(value, context, false)];
  });
  const results = await procedure.run(Object.fromEntries(args), { signal: context.signal });
  const yieldsRows = procedure.outputs.length > 0;
  if (isIterable(results)) {
    for await (const result of results) {
      context.tick();
      if (yieldsRows) yield result;
    }
  } else if (yieldsRows) {
    throw invalidArgument(`The procedure ${name} must give rows, not ${describe(results)}.`);
  }
  if (!yieldsRows) yield {};
}

function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

function asType(value: Value, type: ProcedureType, what: string): Value {
  if (type === 'float' && typeof value === 'bigint') return Number(value);
  const { test, words } = VALUE_TYPES[type];
  if (value === null || test(value)) return value;
  throw wrongType(what, words, value);
}

/** An entity that was given by its id is still that id. */
function withColumns(
  row: Row,
  columns: readonly Column[],
  result: unknown,
  procedure: string,
  context: Context,
): Row {
  const copy = row.slice();
  for (const { name, type, slot } of columns) {
    const what = `The output ${name} of ${procedure}`;
    const value = fromJavaScript(Reflect.get(Object(result) as object, name), context, what);
    const byId = typeof value === 'bigint' && (type === 'node' || type === 'relationship');
    copy[slot] = byId ? value : asType(value, type, what);
  }
  return copy;
}

/** Puts entities in the place of their ids. A row is left out if one has been deleted since. */
async function readEntities(
  given: Row[],
  columns: readonly Column[],
  context: Context,
): Promise<Row[]> {
  let rows = given;
  for (const { type, slot } of columns) {
    if (type !== 'node' && type !== 'relationship') continue;
    const ids = rows.flatMap((row) => (typeof row[slot] === 'bigint' ? Number(row[slot]) : []));
    const records = await findRecords(context.store, type, ids, context.signal);
    rows = rows.filter((row) => {
      if (typeof row[slot] !== 'bigint') return true;
      const record = records.get(Number(row[slot]));
      if (record)
        row[slot] = 'labels' in record ? context.node(record) : context.relationship(record);
      return record !== undefined;
    });
  }
  return rows;
}
