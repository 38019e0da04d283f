import type { Row, Scope } from '../../expressions/scope.js';
import { unsupported } from '../../syntax/faults.js';
import { printClause } from '../../syntax/print.js';
import type { Clause, ForeachClause } from '../../syntax/tree.js';
import type { Planning } from '../planning.js';
import { planUnwind } from '../reading/unwind.js';
import { drain, inBatches, type Stage } from '../stage.js';
import { inTurn, lockTargets, type Action, type Write } from './actions.js';
import { planCreate } from './create.js';
import { planDelete } from './delete.js';
import { alter, interfere, readsPatterns } from './footprint.js';
import { planMerge } from './merge.js';
import { planSetItem } from './set.js';

export function isWrite({ kind }: Clause): boolean {
  return ['create', 'merge', 'set', 'delete', 'foreach'].includes(kind);
}

/**
 * Writing clauses that follow one another. All rows are read before the first change, and all
 * changes are written before the first row goes on, so no read sees a part of them.
 */
export function planWrites(clauses: readonly Clause[], scope: Scope, planning: Planning): Stage {
  const write = oneAfterAnother(clauses.map((clause) => planWrite(clause, scope, planning)));
  return {
    async *run(input, context) {
      const given = await drain(input, context);
      const rows = await write(
        given.map((row) => row.slice()),
        context,
      );
      await context.flush();
      yield* inBatches(rows);
    },
    explain: () => clauses.map((it) => ({ runsIn: 'process', description: printClause(it) })),
  };
}

function oneAfterAnother(writes: readonly Write[]): Write {
  return async (given, context) => {
    let rows = given;
    for (const write of writes) rows = await write(rows, context);
    return rows;
  };
}

const flush: Write = async (rows, context) => (await context.flush(), rows);

function planWrite(clause: Clause, scope: Scope, planning: Planning): Write {
  if (clause.kind === 'merge') return planMerge(clause, scope, planning);
  if (clause.kind === 'foreach') return planForeach(clause, scope, planning);
  const actions = planActions(clause, scope, planning);
  // Element by element, so that an id of one that the next asks for is found for all rows at once.
  if (clause.kind === 'create') return oneAfterAnother(actions.map((action) => inTurn([action])));
  // The rules on deletes must see the relationships that were just created.
  return clause.kind === 'delete' ? oneAfterAnother([flush, inTurn(actions)]) : inTurn(actions);
}

function planActions(clause: Clause, scope: Scope, planning: Planning): Action[] {
  switch (clause.kind) {
    case 'create':
      return clause.patterns.flatMap((pattern) => planCreate(pattern, scope, planning));
    case 'set':
      return clause.items.map((item) => planSetItem(item, scope, planning));
    case 'delete':
      return [planDelete(clause, scope, planning)];
    default:
      throw unsupported(`${clause.kind.toUpperCase()} inside FOREACH`, clause);
  }
}

/** Makes a row of each item, and writes for all of them together where that has the same effect. */
function planForeach(clause: ForeachClause, outer: Scope, planning: Planning): Write {
  const scope = outer.child();
  const { list, variable } = clause;
  const items = planUnwind({ kind: 'unwind', list, variable }, scope, planning);
  const runs = runsOf(clause.clauses);
  const actions: Action[] = [];
  const body = oneAfterAnother(runs.map((run) => planRun(run, scope, planning, actions)));
  const itemByItem = interfere(runs) || readsPatterns(clause.clauses);
  const rowByRow = alter(clause.clauses, list);
  return async (rows, context) => {
    const turnsOf = (some: readonly Row[]): Promise<Row[]> =>
      drain(items.run(inBatches(some), context), context);
    const write = async (turns: Row[]): Promise<void> => {
      for (const some of itemByItem ? turns.map((row) => [row]) : [turns])
        await body(some, context);
    };
    const likely = await turnsOf(rows);
    // All at once, so that what is done singly needs no statement for its locks.
    if (itemByItem || rowByRow) await lockTargets(actions, likely, context);
    if (rowByRow) for (const row of rows) await write(await turnsOf([row]));
    else await write(likely);
    return rows;
  };
}

/** Cuts clauses into runs that can be done row by row in memory. Only the first may read. */
function runsOf(clauses: readonly Clause[]): Clause[][] {
  const runs: Clause[][] = [];
  for (const clause of clauses) {
    const last = runs.at(-1);
    const joins = clause.kind !== 'merge' && clause.kind !== 'foreach';
    if (last !== undefined && joins && last[0]?.kind !== 'foreach') last.push(clause);
    else runs.push([clause]);
  }
  return runs;
}

/** @param all Is given the run's actions as well. */
function planRun(run: readonly Clause[], scope: Scope, planning: Planning, all: Action[]): Write {
  const [first, ...rest] = run;
  const actionsOf = (clauses: readonly Clause[]): Action[] => {
    const actions = clauses.flatMap((clause) => planActions(clause, scope, planning));
    for (const action of actions) all.push(action);
    return actions;
  };
  if (first?.kind === 'foreach') return planForeach(first, scope, planning);
  if (first?.kind === 'merge') return planMerge(first, scope, planning, () => actionsOf(rest));
  return inTurn(actionsOf(run));
}
