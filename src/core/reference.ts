import { checkId, invalidArgument } from './arguments.js';
import { describe, isPlainObject, show } from './describe.js';
import { ValidationError } from './errors.js';
import { originOf } from './origin.js';
import type { StoredRecord, Table } from './records.js';

/** An entity, a `GraphNode` or `GraphRelationship`, or an id. */
export type Reference = { readonly id: number } | number;

/** The id that an argument stands for. */
export function idOf(reference: unknown, table: Table, graph: object, call: string): number {
  if (typeof reference === 'number') return checkId(reference, call);
  return recordOf(reference, table, graph, call).id;
}

/** The row behind an object that this graph handed out. */
export function recordOf(value: unknown, table: Table, graph: object, call: string): StoredRecord {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || isPlainObject(value)) {
    throw invalidArgument(`${call} needs a ${table} or its id, not ${show(value)}.`);
  }
  const origin = originOf(value);
  if (origin === undefined && !('id' in value)) {
    throw invalidArgument(`${call} needs a ${table} or its id, not ${describe(value)}.`);
  }
  if (origin?.record === undefined) throw unsaved(value, call);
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
  if (origin.deleted) {
    throw new ValidationError('DELETED_ENTITY', `${call} cannot use ${name}, which was deleted.`);
  }
  return origin.record;
}

export function unsaved(entity: object, call: string): ValidationError {
  return new ValidationError(
    'UNSAVED_ENTITY',
    `${call} cannot use this ${entity.constructor.name}, which is not saved. Save it first.`,
  );
}
