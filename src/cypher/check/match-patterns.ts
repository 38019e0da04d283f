import { quote } from '../../core/describe.js';
import { compileFault } from '../syntax/faults.js';
import type { NodePattern, Pattern, RelationshipPattern } from '../syntax/tree.js';
import { noteParameter, type Place } from './checking.js';
import { describeType, elementOf, mayBe, nameOf, type StaticType } from './types.js';
import type { Variables } from './variables.js';

type Part = NodePattern | RelationshipPattern;

/** Declares the part's variable or, if it is known, sees that it can be of this type. */
export function bindPart(part: Part, type: StaticType, variables: Variables): void {
  if (part.variable === undefined) return;
  const known = variables.find(part.variable);
  if (known === undefined) variables.set(part.variable, type);
  else if (!mayBe(known, nameOf(type)) || !mayBe(elementOf(known), nameOf(elementOf(type)))) {
    const wanted = typeof type === 'string' ? describeType(type) : 'a list of relationships';
    const message = `Expected ${wanted} here, but ${quote(part.variable)} is ${describeType(known)}.`;
    throw compileFault('VariableTypeConflict', message, part);
  }
}

/** A pattern that is searched for must say which keys it looks at. */
export function expectWrittenKeys({ nodes, relationships }: Pattern): void {
  for (const { properties } of [...nodes, ...relationships]) {
    if (properties?.kind !== 'parameter') continue;
    const message = 'Expected a map with its keys written out here, such as {name: $given.name}.';
    throw compileFault('InvalidParameterUse', message, properties);
  }
}

function noteBounds({ range }: RelationshipPattern, { checking }: Place): void {
  for (const bound of [range?.min, range?.max]) {
    if (typeof bound === 'object') noteParameter(checking, bound.name, bound);
  }
}

/** Declares the variables of patterns that are matched together. */
export function bindPatterns(patterns: readonly Pattern[], place: Place): void {
  const { variables } = place;
  const used = new Set<string>();
  const bindRelationship = (part: RelationshipPattern): void => {
    bindPart(part, part.range ? { listOf: 'relationship' } : 'relationship', variables);
    noteBounds(part, place);
    if (part.variable === undefined) return;
    if (used.has(part.variable)) {
      const message = `One MATCH cannot use the relationship ${quote(part.variable)} twice.`;
      throw compileFault('RelationshipUniquenessViolation', message, part);
    }
    used.add(part.variable);
  };
  for (const pattern of patterns) {
    expectWrittenKeys(pattern);
    if (pattern.shortest && pattern.relationships.length !== 1) {
      const message = 'Expected one relationship in a shortest path, as in (a)-[*]-(b).';
      throw compileFault('InvalidRelationshipPattern', message, pattern);
    }
    pattern.nodes.forEach((node, at) => {
      bindPart(node, 'node', variables);
      const relationship = pattern.relationships[at];
      if (relationship) bindRelationship(relationship);
    });
    if (pattern.variable !== undefined) variables.declare(pattern.variable, 'path', pattern);
  }
}
