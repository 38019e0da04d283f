import type { Store } from '../../store/store.js';
import { check, type Checked } from '../check/check.js';
import type { Procedure } from '../procedures/procedure.js';
import { withinStack } from '../syntax/nesting.js';
import type { SchemaCommand, Statement } from '../syntax/tree.js';
import { planQuery } from './plan-query.js';
import type { ExplainRow } from './result.js';
import { inProcess, type Stage } from './stage.js';

/** A statement that has been checked and planned, and can run any number of times. */
export interface Prepared {
  readonly checked: Checked;
  readonly columns: readonly string[];
  readonly writes: boolean;
  /** Whether it may send several statements, which must then see one state of the graph. */
  readonly needsSnapshot: boolean;
  /** Whether it calls a procedure, and so cannot be tried again. */
  readonly calls: boolean;
  readonly work: Stage | SchemaCommand;
}

const EXPLAIN_COLUMNS: readonly (keyof ExplainRow)[] = ['runsIn', 'description', 'sql'];

export function prepare(
  statement: Statement,
  store: Store,
  find: (name: string) => Procedure | undefined,
): Prepared {
  const checked = check(statement, { procedure: find });
  const { statement: tree, columns, writes } = checked;
  const plain = { checked, needsSnapshot: false, calls: false };
  if (tree.kind !== 'query') return { ...plain, columns: [], writes: true, work: tree };
  let [statements, calls] = [0, false];
  const stage = withinStack(() =>
    planQuery(tree.query, {
      store,
      writes,
      procedure: (name) => ((calls = true), find(name)),
      sends: (count) => void (statements += count),
    }),
  );
  if (tree.explain)
    return { ...plain, columns: EXPLAIN_COLUMNS, writes: false, work: explaining(stage) };
  return { checked, columns, writes, needsSnapshot: statements > 1, calls, work: stage };
}

function explaining(stage: Stage): Stage {
  return inProcess(
    () => 'EXPLAIN',
    (_, context) => [
      stage.explain(context).map((step) => EXPLAIN_COLUMNS.map((it) => step[it] ?? null)),
    ],
  );
}
