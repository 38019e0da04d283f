import { checkCount, checkName, checkOptions, invalidArgument } from '../../core/arguments.js';
import { describe } from '../../core/describe.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { Path } from '../../core/path.js';
import type { Table } from '../../core/records.js';
import { modelOf } from '../../model/model-of.js';
import { existenceOf } from '../syntax/calls.js';
import type { Range } from '../syntax/tree.js';
import { listOf } from './forms.js';
import type { Source } from './naming.js';
import { writePattern, type Hop, type PartSource, type PathSource } from './pattern-sources.js';
import { assignmentsOf, called } from './sources.js';
import { Term } from './term.js';
import type { NullOf } from './types.js';

/** A type, any of several types, or a variable from `cypher.relationship()`. */
type Via = string | readonly string[] | { readonly part: 'relationship' };

/** A variable from `cypher.node()`. */
export type AnyNode = { readonly part: 'node' };

/** The relationship and the node of a hop. Either may be left out. */
type HopArguments = [] | [to: AnyNode] | [via: Via, to?: AnyNode];

/** The source of a variable that has a model, or some labels or types. */
export function partOf(table: Table, kind: unknown, properties?: unknown): PartSource {
  const model = typeof kind === 'function' ? modelOf(kind) : undefined;
  const call = `${table}()`;
  if (model && model.table !== table) {
    throw invalidArgument(`${call} cannot take ${model.name}, which is a ${model.table}.`);
  }
  const given = model
    ? model.table === 'node'
      ? model.labels
      : [model.owner]
    : [kind ?? []].flat();
  const what = table === 'node' ? 'A label' : 'A type';
  // checkName() refuses anything but a string.
  const names = given.map((name) => checkName(name as string, what));
  const entity = model && ({ kind: 'entity', model } as const);
  if (properties !== undefined) assignmentsOf(entity, properties, call, false);
  return { names, entity, form: entity, properties: properties ? { ...properties } : undefined };
}

function hopOf(direction: Hop['direction'], args: readonly unknown[]): Hop {
  const [via, to] = args[0] instanceof NodeVariable ? [undefined, args[0]] : args;
  if (args.length > 1 && (via === undefined || !(to instanceof NodeVariable))) {
    const found = args.map(describe).join(' and ');
    throw invalidArgument(`${direction}() takes a relationship and then a node, not ${found}.`);
  }
  return {
    direction,
    relationship: via instanceof RelationshipVariable ? via.source : partOf('relationship', via),
    node: to instanceof NodeVariable ? to.source : partOf('node', undefined),
  };
}

function named<S extends Source>(source: S, name: string): S {
  return { ...source, name: checkName(name, 'The name of a variable') };
}

/** What a pattern can go on from: a node, or the end of a path. */
abstract class PatternEnd<T> extends Term<T> {
  /** @internal */
  abstract get path(): PathSource;

  /** `-[via]->(to)` */
  out(...hop: HopArguments): PathPattern {
    return this.#extended(hopOf('out', hop));
  }

  /** `<-[via]-(to)` */
  in(...hop: HopArguments): PathPattern {
    return this.#extended(hopOf('in', hop));
  }

  /** `-[via]-(to)` */
  both(...hop: HopArguments): PathPattern {
    return this.#extended(hopOf('both', hop));
  }

  #extended(hop: Hop): PathPattern {
    const { first, hops, shortest } = this.path;
    return new PathPattern({ first, hops: [...hops, hop], shortest });
  }
}

/** A node of a pattern. To use it twice is to mean the same node. */
export class NodeVariable<N = GraphNode> extends PatternEnd<N> {
  /** Tells it from other terms. */
  readonly part = 'node';
  /** @internal */
  declare readonly source: PartSource;

  /** @internal */
  constructor(source: PartSource) {
    super(source);
  }

  /** @internal */
  get path(): PathSource {
    return { first: this.source, hops: [] };
  }

  /** A new variable like this one, with a name. */
  override as(name: string): NodeVariable<N> {
    return new NodeVariable(named(this.source, name));
  }

  /** A new variable like this one that may be null, for `optionalMatch()`. */
  optional(): NodeVariable<N | null> {
    return new NodeVariable({ ...this.source, optional: true });
  }
}

function rangeOf(depth: number | { min?: number | undefined; max?: number | undefined }): Range {
  const range = typeof depth === 'number' ? { min: depth, max: depth } : depth;
  checkOptions(range, ['min', 'max'], 'hops()');
  const min = checkCount(range.min ?? 1, 'The min of hops()');
  const { max = Infinity } = range;
  return { min, max: max === Infinity ? undefined : checkCount(max, 'The max of hops()', min) };
}

/** A relationship of a pattern or, after `hops()`, a run of them. */
export class RelationshipVariable<R = GraphRelationship> extends Term<R> {
  /** Tells it from other terms. */
  readonly part = 'relationship';
  /** @internal */
  declare readonly source: PartSource;

  /** @internal */
  constructor(source: PartSource) {
    super(source);
  }

  /** A new variable like this one, with a name. */
  override as(name: string): RelationshipVariable<R> {
    return new RelationshipVariable(named(this.source, name));
  }

  /** A new variable like this one that may be null, for `optionalMatch()`. */
  optional(): RelationshipVariable<R | null> {
    return new RelationshipVariable({ ...this.source, optional: true });
  }

  /** A new variable for a run of these: exactly so many, or from `min`, 1 by default, to `max`. */
  hops(
    depth: number | { readonly min?: number | undefined; readonly max?: number | undefined } = {},
  ): RelationshipVariable<NonNullable<R>[] | NullOf<R>> {
    const { source } = this;
    return new RelationshipVariable({
      ...source,
      range: rangeOf(depth),
      form: listOf(source.entity),
    });
  }
}

/** A pattern. Once a clause has bound it, it is also a term: the path that it matched. */
export class PathPattern<P = Path> extends PatternEnd<P> {
  /** Tells it from other terms. */
  readonly part = 'path';
  /** @internal */
  declare readonly source: PathSource;

  /** @internal */
  constructor(source: PathSource) {
    super(source);
  }

  /** @internal */
  get path(): PathSource {
    return this.source;
  }

  /** A new pattern like this one, with a name for its path. */
  override as(name: string): PathPattern<P> {
    return new PathPattern(named(this.source, name));
  }

  /** A new pattern like this one whose path may be null, for `optionalMatch()`. */
  optional(): PathPattern<P | null> {
    return new PathPattern({ ...this.source, optional: true });
  }

  /** `shortestPath()`: one shortest match for each pair of ends. */
  shortest(): PathPattern<P> {
    return new PathPattern({ ...this.source, shortest: 'one' });
  }

  /** `allShortestPaths()`: every shortest match. */
  allShortest(): PathPattern<P> {
    return new PathPattern({ ...this.source, shortest: 'all' });
  }

  /** The nodes of the path, in order. */
  nodes(): Term<GraphNode[] | NullOf<P>> {
    return new Term(called('nodes', [this.source]));
  }

  /** The relationships of the path, in order. */
  relationships(): Term<GraphRelationship[] | NullOf<P>> {
    return new Term(called('relationships', [this.source]));
  }

  /** Whether the pattern has a match. In `where()`, the pattern alone means the same. */
  exists(): Term<boolean> {
    return new Term(this.asCondition());
  }

  /** @internal */
  override asCondition(): Source {
    const { first, hops, shortest } = this.source;
    const unnamed = { first, hops, shortest };
    return {
      build: (naming) =>
        existenceOf({
          kind: 'pattern',
          pattern: naming.within(() => writePattern(unnamed, 'match', naming)),
        }),
    };
  }
}

export function pathOf(given: unknown, call: string): PathSource {
  if (given instanceof PatternEnd) return given.path;
  throw invalidArgument(`${call} needs a node or a pattern, not ${describe(given)}.`);
}
