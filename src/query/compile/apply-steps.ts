import { sql } from 'kysely';
import type { Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { Step, Variable } from '../plan.js';
import { actsOnWhole, variablesRead } from '../steps.js';
import { budgeted } from './budget.js';
import { Carry, opened } from './carry.js';
import { column, hasLabels, hasType, placeholder } from './expressions.js';
import type { Frame, Sequel } from './frame.js';
import { addGroup } from './group.js';
import { addSearch } from './hits.js';
import { addHop } from './hop.js';
import { addOrder, addSlice, sortList } from './ordering.js';
import { condition } from './predicates.js';
import { addRank } from './rank.js';
import { addRepeat } from './repeat.js';
import { addBinding, addInput, addOptional, addUnion } from './table-steps.js';

/** Fewer hops than this stay a plain join, which the planner may reorder and run in parallel. */
const LONG_RUN = 4;

export function applySteps(start: Frame, steps: readonly Step[], sequel: Sequel): Frame {
  let frame = start;
  let at = 0;
  // A slice need not drop any rows, so the hops before and after it add up.
  let walked = 0;
  for (const run of runsOf(steps)) {
    const hops = run.filter(({ kind }) => kind === 'hop').length;
    const long = frame.compilation.budgetsHops && hops > 0 && walked + hops >= LONG_RUN;
    const rest = (): Sequel => sequelOf(steps.slice(at), sequel);
    // The rows of a long run multiply with each hop, so they are merged or else counted.
    const tame = (): void => {
      const { setLike, reads } = rest();
      const live = frame.boundAmong(reads);
      if (setLike && live.every((variable) => variable === frame.current)) {
        [frame, walked] = [addDistinct(opened(frame)), 0];
      } else if (walked >= LONG_RUN) frame = budgeted(opened(frame), live);
    };
    for (const step of run) {
      if (long && step.kind === 'hop' && walked > 0) tame();
      if (step.kind === 'hop') walked++;
      else if (step.kind === 'distinct' || step.kind === 'repeat') walked = 0;
      at++;
      frame = applyStep(opened(frame), step, rest);
    }
    if (long && walked >= LONG_RUN) frame = budgeted(frame, frame.boundAmong(rest().reads));
  }
  return frame;
}

/** The steps in runs of plain hops, each hop with the filters and orders that follow it. */
function runsOf(steps: readonly Step[]): Step[][] {
  const runs: Step[][] = [[]];
  for (const step of steps) {
    if (['hop', 'where', 'order'].includes(step.kind)) runs.at(-1)?.push(step);
    else runs.push([step], []);
  }
  return runs;
}

function sequelOf(steps: readonly Step[], last: Sequel): Sequel {
  const decisive = steps.find(
    (step) =>
      ['distinct', 'sample', 'group', 'rank'].includes(step.kind) || actsOnWhole([step], false),
  );
  return {
    setLike: decisive === undefined ? last.setLike : mergesCopies(decisive),
    reads: variablesRead(steps, new Set(last.reads)),
  };
}

function mergesCopies(step: Step): boolean {
  return step.kind === 'group' ? step.counts.every((it) => it.distinct) : step.kind === 'distinct';
}

function applyStep(frame: Frame, step: Step, sequel: () => Sequel): Frame {
  switch (step.kind) {
    case 'nodes':
      return addScan(frame, 'node', step.as, (row) =>
        hasLabels(column(row, 'labels'), step.labels),
      );
    case 'relationships':
      return addScan(frame, 'relationship', step.as, (row) => [
        ...hasType(column(row, 'type'), step.types),
        ...hasLabels(column(row, 'start_labels'), step.startLabels),
        ...hasLabels(column(row, 'end_labels'), step.endLabels),
      ]);
    case 'anchor': {
      const owner = step.id.slot === 0 ? frame.compilation.owner : undefined;
      frame.unique = true;
      return frame.begin(step.as, { table: 'node', id: owner ?? placeholder(step.id) });
    }
    case 'search':
      return addSearch(frame, step.match);
    case 'hop':
      return addHop(frame, step);
    case 'repeat':
      // An anchor is not read, but with a `min` of 0 it is an end only if it exists.
      if (frame.path.length === 0 && frame.unique) frame.row(frame.current);
      return addRepeat(frame, step, sequel());
    case 'where':
      return frame.where(condition(frame, step.predicate));
    case 'focus':
      frame.unique &&= frame.current === step.of;
      frame.current = step.of;
      return frame;
    case 'distinct':
      return addDistinct(frame);
    case 'order':
      return addOrder(frame, step);
    case 'slice':
      return addSlice(frame, step);
    case 'sample':
      frame.order = [];
      frame.tail = sql` order by random() limit ${placeholder(step.limit)}`;
      return frame;
    case 'input':
      return addInput(frame, step);
    case 'bind':
      return addBinding(frame, step);
    case 'union':
      return addUnion(frame, step);
    case 'optional':
      return addOptional(frame, step, sequel());
    case 'group':
      return addGroup(frame, step);
    case 'rank':
      return addRank(frame, step, sequel());
  }
}

function addScan(frame: Frame, table: Table, as: Variable, tests: (row: string) => Sql[]): Frame {
  const row = frame.compilation.name(table === 'node' ? 'n' : 'r');
  frame.unique = frame.bindings.size === 0;
  frame.join(sql`${frame.compilation.table(table)} ${sql.raw(row)}`, tests(row));
  return frame.begin(as, { table, id: column(row, 'id'), row });
}

/** In an ordered chain, each node keeps the place of its first row. */
function addDistinct(frame: Frame): Frame {
  frame.begin(frame.current, frame.binding(frame.current));
  frame.orderRun = 0;
  if (frame.unique) return frame;
  frame.unique = true;
  const carry = new Carry(frame, [frame.current]);
  if (frame.order.length === 0) return carry.through(frame.select(sql`distinct ${carry.list}`));
  frame.tail = sql` order by ${frame.currentId}, ${sortList(frame.order)}`;
  return carry.through(frame.select(sql`distinct on (${frame.currentId}) ${carry.list}`));
}
