import { isPlainObject } from '../../src/core/describe.js';
import { originOf } from '../../src/core/origin.js';
import type { Model } from '../../src/model/model.js';
import type { Mapper } from '../mapper.js';
import type { Shape } from '../shape.js';

/** The entity for a `GraphNode` or `GraphRelationship`, by the first shape that covers it. */
function entityFor(untyped: object, shapes: readonly Shape[]): object {
  const origin = originOf(untyped);
  const record = origin?.record;
  const entity = record && shapes.find((shape) => shape.covers(record))?.wrap(record);
  const own = originOf(entity);
  if (own && origin?.deleted) own.deleted = true;
  return entity ?? untyped;
}

/** Makes entities of one model. */
export function entitiesOf(mapper: Mapper, model: Model): (untyped: object) => object {
  const shapes = [mapper.shape(model)];
  return (untyped) => entityFor(untyped, shapes);
}

/**
 * Gives the function that puts entities for the nodes and relationships in a query's value, also
 * in lists, maps and paths. What no model covers stays untyped.
 *
 * @param preferred Wins for a node that has the labels of several classes.
 */
export function entitiesIn(mapper: Mapper, preferred: Model): (value: unknown) => unknown {
  const roots = [...mapper.models].filter((model) => model.table !== 'node' || !model.parent);
  const shapes = [preferred, ...roots].map((model) => mapper.shape(model));
  const convert = (value: unknown, made: Map<object, object>): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => convert(item, made));
    if (isPlainObject(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, convert(it, made)]));
    }
    // A path's start and end are among its nodes too.
    if (!made.has(value)) made.set(value, entityFor(value, shapes));
    return made.get(value);
  };
  return (value) => convert(value, new Map());
}
