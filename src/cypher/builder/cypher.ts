import { invalidArgument } from '../../core/arguments.js';
import { show } from '../../core/describe.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { PropertyValue } from '../../core/values/value-types.js';
import type { Class } from '../../model/options.js';
import { callOf } from '../syntax/calls.js';
import { CypherBuilder } from './cypher-builder.js';
import { NodeVariable, partOf, RelationshipVariable } from './patterns.js';
import { derived, operandOf } from './sources.js';
import { Term } from './term.js';
import type { Assignments } from './types.js';
import { NO_STEPS } from './written-query.js';

type Names = string | readonly string[];

type Widened<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends readonly (infer Item)[]
        ? Widened<Item>[]
        : T;

/** The empty query, and the makers of variables and terms. */
export class Cypher extends CypherBuilder {
  /** A variable for a node of a model, or with all of some labels, and with these properties. */
  node<E extends { readonly id: number }>(
    model: Class<E>,
    properties?: NoInfer<Assignments<E>>,
  ): NodeVariable<E>;
  node(labels?: Names, properties?: Assignments<GraphNode>): NodeVariable;
  node(kind?: unknown, properties?: unknown): object {
    return new NodeVariable(partOf('node', kind, properties));
  }

  /** A variable for a relationship of a model, or of one of some types. */
  relationship<E extends { readonly startId: number }>(
    model: Class<E>,
    properties?: NoInfer<Assignments<E>>,
  ): RelationshipVariable<E>;
  relationship(types?: Names, properties?: Assignments<GraphRelationship>): RelationshipVariable;
  relationship(kind?: unknown, properties?: unknown): object {
    return new RelationshipVariable(partOf('relationship', kind, properties));
  }

  /** A value as a term. For an entity, use `start()`. */
  value<T extends string | number | boolean | bigint | object | null>(value: T): Term<Widened<T>> {
    return new Term(operandOf(value, 'value()', undefined, true));
  }

  /** `count(*)`: the number of rows in a group. */
  count(): Term<number> {
    return new Term({
      build: () => ({ kind: 'aggregate', name: 'count', distinct: false, args: [] }),
    });
  }

  /** Calls any of Cypher's functions on terms and values. `T`, its result, is not checked. */
  function<T = PropertyValue>(name: string, ...args: unknown[]): Term<T> {
    if (typeof name !== 'string' || !/^[a-z]\w*$/i.test(name)) {
      throw invalidArgument(`function() needs the name of a function, not ${show(name)}.`);
    }
    const sources = args.map((arg) => operandOf(arg, `${name}()`, undefined, true));
    return new Term(derived(sources, (...all) => callOf(name, false, all, {})));
  }
}

/** Builds a Cypher query whose rows are typed: `cypher.match(…).where(…).return({ … })`. */
export const cypher: Cypher = new Cypher(NO_STEPS);
