import { signalOf, type CallOptions } from '../core/arguments.js';
import { schemaMissing } from '../database/translate-error.js';
import { readCatalog, runWith, type Run } from '../store/schema/catalog.js';
import type { Store } from '../store/store.js';
import { checkDeclarations } from './declarations.js';
import { findRows } from './inspection.js';
import type { CheckProblem, CheckReport } from './report.js';
import { rowFaults } from './rows.js';
import { checkFormat, checkLog, checkSequences } from './state.js';
import { readStructure } from './structure.js';

/** Verifies what is stored against the storage format. It writes nothing, and blocks no writer. */
export async function checkGraph(store: Store, options?: CallOptions): Promise<CheckReport> {
  const signal = signalOf(options, 'check()');
  const { database } = store;
  const run = runWith((statement) => database.run(statement, { prepare: false, signal }));
  const problems = await database.snapshot(() => findProblems(store, run), signal);
  return { ok: problems.length === 0, problems };
}

async function findProblems(store: Store, run: Run): Promise<CheckProblem[]> {
  const structure = await readStructure(run, store.schema);
  if (structure.absent) throw schemaMissing(store.schema);
  if (!structure.readable) return structure.problems;
  const inspection = { store, run, catalog: await readCatalog(run, store.schema) };
  const declarations = checkDeclarations(inspection, structure.indexes);
  return [
    ...structure.problems,
    ...(await checkFormat(inspection)),
    ...declarations.problems,
    ...(await checkSequences(inspection)),
    ...(await checkLog(inspection)),
    ...(await findRows(run, [...(await rowFaults(inspection)), ...declarations.faults])),
  ];
}
