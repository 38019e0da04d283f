/** The variables and paths of patterns, beneath their types, and how they are written. */
import type {
  Expression,
  NodePattern,
  Pattern,
  Range,
  RelationshipPattern,
} from '../syntax/tree.js';
import type { Form } from './forms.js';
import { invalidQuery, type Naming, type Source } from './naming.js';
import { assignmentsOf } from './sources.js';

interface Bindable extends Source {
  /** Whether its type allows for null, as `optionalMatch()` needs. */
  readonly optional?: boolean | undefined;
}

export interface PartSource extends Bindable {
  /** A node's labels, or a relationship's types. */
  readonly names: readonly string[];
  /** The form of one node or relationship, also where the variable is a list of them. */
  readonly entity: Form | undefined;
  readonly properties: Readonly<Record<string, unknown>> | undefined;
  readonly range?: Range | undefined;
}

export interface Hop {
  readonly relationship: PartSource;
  readonly direction: RelationshipPattern['direction'];
  readonly node: PartSource;
}

export interface PathSource extends Bindable {
  readonly first: PartSource;
  readonly hops: readonly Hop[];
  readonly shortest?: Pattern['shortest'];
}

/** What a clause does with its patterns. */
export type Use = 'match' | 'optional' | 'write';

function variableOf(source: Bindable, use: Use, naming: Naming): string | undefined {
  if (use === 'optional' && !source.optional && !naming.isBound(source) && naming.isUsed(source)) {
    throw invalidQuery(
      'optionalMatch() leaves its new variables null where it finds nothing. ' +
        'Make each one that is used with optional(), so that its type says so.',
    );
  }
  return naming.bindPart(source);
}

function propertiesOf(part: PartSource, use: Use, naming: Naming): Expression | undefined {
  if (part.properties === undefined) return undefined;
  const given = assignmentsOf(part.entity, part.properties, 'a pattern', use === 'write');
  const entries = given.map(({ key, value }) => ({ key, value: naming.expressionOf(value) }));
  return { kind: 'map', entries };
}

/** Labels and properties are written where the variable is bound, and not again. */
function writeNode(node: PartSource, use: Use, naming: Naming): NodePattern {
  const known = naming.isBound(node);
  const properties = known ? undefined : propertiesOf(node, use, naming);
  return { variable: variableOf(node, use, naming), labels: known ? [] : node.names, properties };
}

function writeRelationship(hop: Hop, use: Use, naming: Naming): RelationshipPattern {
  const { relationship, direction } = hop;
  const properties = propertiesOf(relationship, use, naming);
  const variable = variableOf(relationship, use, naming);
  return { variable, direction, types: relationship.names, range: relationship.range, properties };
}

export function writePattern(path: PathSource, use: Use, naming: Naming): Pattern {
  const nodes = [writeNode(path.first, use, naming)];
  const relationships = path.hops.map((hop) => {
    const relationship = writeRelationship(hop, use, naming);
    nodes.push(writeNode(hop.node, use, naming));
    return relationship;
  });
  return { variable: variableOf(path, use, naming), shortest: path.shortest, nodes, relationships };
}
