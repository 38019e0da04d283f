import { invalidArgument } from '../../core/arguments.js';
import { requireParameters } from '../../cypher/check/check.js';
import type { Prepared } from '../../cypher/run/prepare.js';
import type { QueryResult } from '../../cypher/run/result.js';
import { parseScript } from '../../cypher/syntax/parse.js';
import type { UntypedGraph } from '../../graph.js';
import { changeLines, tableLines } from '../../shell/text/table.js';
import type { Session } from '../session.js';
import { csvRow, jsonPieces } from './formats.js';

/** What `kithgraph query` was asked for. */
export interface QueryRequest {
  readonly text: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly format: 'table' | 'json' | 'csv';
  readonly readOnly: boolean;
}

const CHARACTERS_PER_WRITE = 64 * 1024;

/** Checks every statement, runs them all or none, and then prints their results. */
export async function runScript(request: QueryRequest, session: Session): Promise<void> {
  const { text, parameters, format, readOnly } = request;
  const results = await session.withGraph(async (graph) => {
    const cypher = await graph.cypher();
    const script = parseScript(text, graph.store.limits).map((it) =>
      cypher.prepareTree(it.statement),
    );
    const [first] = script;
    if (first === undefined) throw invalidArgument('There is no statement to run.');
    for (const { checked } of script) {
      requireParameters(checked, (name) => Object.hasOwn(parameters, name));
    }
    const writes = script.some((it) => it.writes);
    if (format === 'csv' && script.length === 1 && !writes) {
      await streamCsv(graph, first, request, session.signal);
      return [];
    }
    const { signal } = session;
    if (writes && !readOnly) await graph.migrate({ signal });
    const runAll = async (): Promise<QueryResult[]> => {
      const all: QueryResult[] = [];
      const options = { signal, readOnly, integers: 'bigint' } as const;
      for (const statement of script)
        all.push(await cypher.execute(statement, parameters, options));
      return all;
    };
    if (script.length === 1) return runAll();
    return writes
      ? graph.transaction(runAll, { signal })
      : graph.store.database.snapshot(runAll, signal);
  });
  await print(
    format === 'json' ? results.flatMap((it) => [...jsonPieces(it)]) : lines(results, format),
  );
  if (format === 'csv') for (const line of results.flatMap(changeLines)) process.stderr.write(line);
}

/** Rows are printed as they come, so there may be any number. */
function streamCsv(
  graph: UntypedGraph,
  statement: Prepared,
  { parameters }: QueryRequest,
  signal: AbortSignal,
): Promise<void> {
  const { columns } = statement;
  async function* csv(): AsyncGenerator<string> {
    const cypher = await graph.cypher();
    yield csvRow(columns, process.stdout.isTTY);
    for await (const row of cypher.stream(statement, parameters, { signal, integers: 'bigint' })) {
      yield csvRow(
        columns.map((name) => row[name]),
        process.stdout.isTTY,
      );
    }
  }
  return graph.store.database.snapshot(() => print(csv()), signal);
}

/** The results one after another, with a blank line before each further table. */
function* lines(results: readonly QueryResult[], format: 'table' | 'csv'): Generator<string> {
  let tables = 0;
  for (const result of results) {
    const { columns, rows } = result;
    if (columns.length > 0 && tables++ > 0) yield '\n';
    if (format === 'table') {
      if (columns.length > 0) yield* tableLines(result);
      yield* changeLines(result);
    } else if (columns.length > 0) {
      yield csvRow(columns, process.stdout.isTTY);
      for (const row of rows)
        yield csvRow(
          columns.map((name) => row[name]),
          process.stdout.isTTY,
        );
    }
  }
}

/** Waits for each write, so that a slow reader holds the rows back and a closed pipe ends them. */
async function print(pieces: Iterable<string> | AsyncIterable<string>): Promise<void> {
  const write = (text: string): Promise<void> =>
    new Promise((resolve, reject) => {
      process.stdout.write(text, (error) => (error ? reject(error) : resolve()));
    });
  let held = '';
  for await (const piece of pieces) {
    if ((held += piece).length < CHARACTERS_PER_WRITE) continue;
    await write(held);
    held = '';
  }
  await write(held);
}
