import { sql } from 'kysely';
import type { Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { Step, Variable } from '../plan.js';
import { actsOnWhole, variablesRead } from '../steps.js';
import { budgeted } from './budget.js';
import { Carry, opened } from './carry.js';
import { column, hasLabels, hasType, placeholder } from './expressions.js';
import type { Frame, Sequel } from './frame.js';
import { addHop } from './hop.js';
import { addOrder, addSlice, sortList } from './ordering.js';
import { condition } from './predicates.js';
import { addRepeat } from './repeat.js';

/** Fewer hops than this stay a plain join, which the planner may reorder and run in parallel. */
const HOPS_TO_BUDGET = 4;

export function applySteps(start: Frame, steps: readonly Step[], sequel: Sequel): Frame {
  let frame = start;
  let hops = 0;
  steps.forEach((step, at) => {
    const rest = steps.slice(at + 1);
    frame = applyStep(opened(frame), step, () => sequelOf(rest, sequel));
    if (step.kind === 'hop') hops++;
    if (['hop', 'where', 'order'].includes(rest[0]?.kind ?? '')) return;
    if (hops >= HOPS_TO_BUDGET) frame = budgeted(frame);
    hops = 0;
  });
  return frame;
}

function sequelOf(steps: readonly Step[], last: Sequel): Sequel {
  const decisive = steps.find(
    (step) => step.kind === 'distinct' || step.kind === 'sample' || actsOnWhole([step], false),
  );
  return {
    setLike: decisive === undefined ? last.setLike : decisive.kind === 'distinct',
    reads: variablesRead(steps, new Set(last.reads)),
  };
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
