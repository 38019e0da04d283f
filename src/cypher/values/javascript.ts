import { types } from 'node:util';
import { invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject } from '../../core/describe.js';
import { LimitError } from '../../core/errors.js';
import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import { originOf } from '../../core/origin.js';
import { makePath } from '../../core/path.js';
import { recordOf, unsaved } from '../../core/reference.js';
import { Float } from '../../core/values/value-types.js';
import { lineage } from '../../model/class-record.js';
import type { Class } from '../../model/options.js';
import type { Context } from '../expressions/context.js';
import { isEntity, NodeValue, PathValue, RelationshipValue, type Entity } from './entities.js';
import { isList, isMap, type Value } from './value.js';

/** A whole number is an integer, unless `float()` marks it. @param what Names it in a message. */
export function fromJavaScript(given: unknown, context: Context, what: string, depth = 0): Value {
  if (typeof given === 'number') return Number.isSafeInteger(given) ? BigInt(given) : given;
  if (typeof given === 'string' || typeof given === 'boolean' || typeof given === 'bigint') {
    return given;
  }
  if (given === null) return null;
  if (given instanceof Float) return given.valueOf();
  if (types.isDate(given) && !Number.isNaN(given.getTime())) return new Date(given);
  const { store } = context;
  const origin = originOf(given);
  if (origin !== undefined) {
    const record = recordOf(given, origin.table, store, what);
    return 'labels' in record ? context.node(record) : context.relationship(record);
  }
  if (depth >= store.limits.nesting) {
    const limit = `limits.nesting (${store.limits.nesting})`;
    throw new LimitError(`${what} is circular, or nested deeper than ${limit}.`);
  }
  context.tick();
  const inner = (item: unknown): Value => fromJavaScript(item, context, what, depth + 1);
  if (Array.isArray(given)) return Array.from(given, inner);
  if (!isPlainObject(given)) {
    if (given instanceof Object && lineage(given.constructor as Class).length > 0) {
      throw unsaved(given, what);
    }
    throw invalidArgument(`${what} holds ${describe(given)}, for which Cypher has no value.`);
  }
  const entries = Object.entries(given).filter(([, item]) => item !== undefined);
  const map = new Map(entries.map(([key, item]) => [key, inner(item)]));
  return asPath(map) ?? map;
}

/** A `Path` is a plain object, and is known by its fields. */
function asPath(map: ReadonlyMap<string, Value>): PathValue | undefined {
  if (!(map.get('start') instanceof NodeValue && map.get('end') instanceof NodeValue)) return;
  const [nodes = null, relationships = null] = [map.get('nodes'), map.get('relationships')];
  if (!isList(nodes) || !isList(relationships) || nodes.length !== relationships.length + 1) return;
  return nodes.every((it) => it instanceof NodeValue) &&
    relationships.every((it) => it instanceof RelationshipValue)
    ? new PathValue(nodes, relationships)
    : undefined;
}

/** @param bigints Gives every integer as a bigint, and not only those that a number would round. */
export function toJavaScript(value: Value, context: Context, bigints: boolean): unknown {
  if (typeof value === 'bigint') {
    const number = Number(value);
    return bigints || !Number.isSafeInteger(number) ? value : number;
  }
  if (typeof value !== 'object' || value === null) return value;
  context.tick(isList(value) ? value.length : 1);
  if (isEntity(value)) return toEntity(value, context, bigints);
  const inner = (item: Value): unknown => toJavaScript(item, context, bigints);
  if (isList(value)) return value.map(inner);
  if (isMap(value)) return Object.fromEntries([...value].map(([key, item]) => [key, inner(item)]));
  if (value instanceof Date) return new Date(value);
  return makePath(value.nodes.map(inner), value.relationships.map(inner));
}

function toEntity(
  value: Entity,
  context: Context,
  bigints: boolean,
): GraphNode | GraphRelationship {
  const entity =
    value.table === 'node'
      ? new GraphNode(context.store, value.record)
      : new GraphRelationship(context.store, value.record);
  if (bigints) Object.assign(entity, { properties: toJavaScript(value.properties, context, true) });
  const origin = value.deleted ? originOf(entity) : undefined;
  if (origin !== undefined) origin.deleted = true;
  return entity;
}
