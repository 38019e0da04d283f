import { entriesOf } from '../../expressions/access.js';
import type { Context } from '../../expressions/context.js';
import type { Row, Scope } from '../../expressions/scope.js';
import type { Expression, NodePattern, Pattern, RelationshipPattern } from '../../syntax/tree.js';
import { NodeValue, PathValue, RelationshipValue, type Entity } from '../../values/entities.js';
import { wrongType } from '../../values/faults.js';
import type { Planning } from '../planning.js';
import type { Action } from './actions.js';
import { checkPropertyType } from './property-text.js';

/** Gives the slot for an element that is new, or for the path. */
type Place = (variable: string | undefined) => number;

/** The actions that create a pattern's nodes that are not bound, and its relationships. */
export function planCreate(pattern: Pattern, scope: Scope, planning: Planning): Action[] {
  const place: Place = (name) => (name === undefined ? scope.reserve() : scope.declare(name));
  const actions: Action[] = [];
  const nodeSlots: number[] = [];
  const linkSlots: number[] = [];
  for (const [at, node] of pattern.nodes.entries()) {
    if (node.variable !== undefined && scope.has(node.variable)) {
      nodeSlots.push(scope.slotOf(node.variable));
    } else {
      const fill = planProperties(node.properties, scope, planning);
      const slot = place(node.variable);
      actions.push(createNode(node, slot, fill));
      nodeSlots.push(slot);
    }
    const link = pattern.relationships[at - 1];
    if (link === undefined) continue;
    const fill = planProperties(link.properties, scope, planning);
    const slot = place(link.variable);
    actions.push(createRelationship(link, slot, nodeSlots.slice(-2), fill));
    linkSlots.push(slot);
  }
  if (pattern.variable === undefined) return actions;
  return [...actions, bindPath(place(pattern.variable), nodeSlots, linkSlots)];
}

/** Evaluates an element's properties, and gives what sets them. */
type Fill = (row: Row, context: Context) => (entity: Entity) => Entity;

function planProperties(given: Expression | undefined, scope: Scope, planning: Planning): Fill {
  const evaluate = given && planning.compile(given, scope);
  return (row, context) => {
    const properties = evaluate ? entriesOf(evaluate(row, context), 'CREATE') : [];
    return (entity) => {
      for (const [key, value] of properties) {
        checkPropertyType(key, value);
        context.changes.setProperty(entity, key, value);
      }
      return entity;
    };
  };
}

function createNode({ labels }: NodePattern, slot: number, fill: Fill): Action {
  return {
    prepare(row, context) {
      const filled = fill(row, context);
      return () => void (row[slot] = filled(context.changes.createNode(labels)));
    },
  };
}

function createRelationship(
  { types: [type = ''], direction }: RelationshipPattern,
  slot: number,
  ends: readonly number[],
  fill: Fill,
): Action {
  const [from = 0, to = 0] = direction === 'in' ? ends.toReversed() : ends;
  return {
    prepare(row, context) {
      const filled = fill(row, context);
      const [start, end] = [nodeAt(row, from), nodeAt(row, to)];
      return () => void (row[slot] = filled(context.changes.createRelationship(start, type, end)));
    },
  };
}

export function nodeAt(row: Row, slot: number): NodeValue {
  const value = row[slot] ?? null;
  if (value instanceof NodeValue) return value;
  throw wrongType('Each end of a new relationship', 'a node', value);
}

export function bindPath(slot: number, nodes: readonly number[], links: readonly number[]): Action {
  return {
    prepare: (row) => () => {
      row[slot] = new PathValue(
        nodes.map((at) => nodeAt(row, at)),
        links.map((at) => row[at]).filter((it) => it instanceof RelationshipValue),
      );
    },
  };
}
