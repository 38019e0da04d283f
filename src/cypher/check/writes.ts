import { compileFault } from '../syntax/faults.js';
import { inPlaceOf } from '../syntax/positions.js';
import type * as Tree from '../syntax/tree.js';
import type { Place } from './checking.js';
import { checkExpression } from './expressions.js';
import { bindPart, expectWrittenKeys } from './match-patterns.js';
import { expectType, type TypeName } from './types.js';
import { alreadyBound } from './variables.js';

type Maker = 'CREATE' | 'MERGE';

function checkAs(
  e: Tree.Expression,
  wanted: TypeName[],
  use: string,
  place: Place,
): Tree.Expression {
  const { expression, type } = checkExpression(e, place);
  expectType(type, wanted, use, e);
  return expression;
}

function withProperties<P extends Tree.NodePattern | Tree.RelationshipPattern>(
  part: P,
  place: Place,
): P {
  const properties = part.properties && checkExpression(part.properties, place).expression;
  return inPlaceOf(part, { ...part, properties });
}

function checkNode(node: Tree.NodePattern, alone: boolean, place: Place): Tree.NodePattern {
  const { variable, labels, properties } = node;
  const known = variable !== undefined && place.variables.has(variable);
  if (known && (alone || labels.length > 0 || properties)) {
    throw alreadyBound(variable, node, 'Use SET to change it, or a new name to make another.');
  }
  const checked = withProperties(node, place);
  bindPart(node, 'node', place.variables);
  return checked;
}

function checkRelationship(
  relationship: Tree.RelationshipPattern,
  maker: Maker,
  place: Place,
): Tree.RelationshipPattern {
  const { variable, range, types, direction } = relationship;
  const checked = withProperties(relationship, place);
  if (variable !== undefined) place.variables.declare(variable, 'relationship', relationship);
  const refuse = (detail: string, expected: string): Error =>
    compileFault(detail, `Expected ${expected} for a relationship in ${maker}.`, relationship);
  if (range) throw refuse('CreatingVarLength', 'no range');
  if (types.length !== 1) throw refuse('NoSingleRelationshipType', 'exactly one type');
  if (direction === 'both' && maker === 'CREATE') {
    throw refuse('RequiresDirectedRelationship', 'one direction');
  }
  return checked;
}

/** A pattern that is made: its nodes from left to right, and then its relationships. */
export function checkMade(pattern: Tree.Pattern, maker: Maker, place: Place): Tree.Pattern {
  if (pattern.shortest) {
    const message = `A shortest path is found with MATCH. ${maker} cannot make one.`;
    throw compileFault('InvalidRelationshipPattern', message, pattern);
  }
  if (maker === 'MERGE') expectWrittenKeys(pattern);
  const nodes = pattern.nodes.map((node) => checkNode(node, pattern.nodes.length === 1, place));
  const relationships = pattern.relationships.map((it) => checkRelationship(it, maker, place));
  if (pattern.variable !== undefined) place.variables.declare(pattern.variable, 'path', pattern);
  return inPlaceOf(pattern, { ...pattern, nodes, relationships });
}

function checkSetItem(item: Tree.SetItem, place: Place): Tree.SetItem {
  const entity: TypeName[] = ['node', 'relationship'];
  if (item.kind === 'set-property') {
    const subject = checkAs(item.subject, entity, 'to change', place);
    return { ...item, subject, value: checkExpression(item.value, place).expression };
  }
  const type = place.variables.use(item.variable, item);
  expectType(type, 'labels' in item ? ['node'] : entity, 'to change', item);
  if ('labels' in item) return item;
  return { ...item, value: checkAs(item.value, ['map', ...entity], 'as the properties', place) };
}

export function checkSetItems(items: readonly Tree.SetItem[], place: Place): Tree.SetItem[] {
  return items.map((item) => inPlaceOf(item, checkSetItem(item, place)));
}

export function checkDeleted(target: Tree.Expression, place: Place): Tree.Expression {
  if (target.kind === 'has-labels') {
    throw compileFault('InvalidDelete', 'DELETE cannot take a label away. Use REMOVE.', target);
  }
  return checkAs(target, ['node', 'relationship', 'path', 'list'], 'to delete', place);
}
