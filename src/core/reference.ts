import { checkId, invalidArgument } from './arguments.js';
import { isPlainObject, show } from './describe.js';
import { ValidationError } from './errors.js';
import { originOf } from './origin.js';
import type { StoredRecord, Table } from './records.js';

/** An entity, a `GraphNode` or `GraphRelationship`, or an id. */
export type Reference = { readonly id: number } | number;

/** The id that an argument stands for. */
export function idOf(reference: unknown, table: Table, graph: object, call: string): number {
  if (typeof reference === 'number') return checkId(reference, call);
  return recordOf(reference, table, graph, call, `a ${table} or its id`).id;
}

/** The row behind an object that this graph handed out. */
export function recordOf(
  value: unknown,
  table: Table,
  graph: object,
  call: string,
  wanted = `a ${table}`,
): StoredRecord {
  if (typeof value !== 'object' || value === null || isPlainObject(value) || !('id' in value)) {
    const advice = value instanceof Promise ? ' Await it first.' : '';
    throw invalidArgument(`${call} needs ${wanted}, not ${show(value)}.${advice}`);
  }
  const origin = originOf(value);
  if (origin?.record === undefined) throw unsaved(value, call);
  if (origin.table === table && origin.graph === graph && !origin.deleted) return origin.record;
  const name = `${value.constructor.name} ${origin.record.id}`;
  if (origin.table !== table) {
    throw invalidArgument(`${call} needs a ${table}, and ${name} is a ${origin.table}.`);
  }
  if (origin.graph !== graph) {
    const advice = 'Read it through this graph first.';
    throw new ValidationError(
      'FOREIGN_ENTITY',
      `${call} was given ${name}, which belongs to another graph. ${advice}`,
    );
  }
  const message = `${call} cannot use ${name}, which was deleted. Create a new one instead.`;
  throw new ValidationError('DELETED_ENTITY', message);
}

export function unsaved(entity: object, call: string): ValidationError {
  return new ValidationError(
    'UNSAVED_ENTITY',
    `${call} cannot use this ${entity.constructor.name}, which is not saved. Save it first.`,
  );
}
