import { checkChoice, checkFunction, checkOptions, invalidArgument } from '../core/arguments.js';
import { describe, isPlainObject, quote } from '../core/describe.js';
import type { GraphNode } from '../core/graph-node.js';
import type { GraphRelationship } from '../core/graph-relationship.js';
import { checkFlag } from '../database/check-flag.js';
import type { UntypedGraph } from '../graph.js';

export const EXTENDED = ['graphdb', 'node', 'relationship'] as const;

const SINGLE_TYPES = [
  'string',
  'integer',
  'float',
  'boolean',
  'date',
  'map',
  'node',
  'relationship',
] as const;

export type SingleType = (typeof SINGLE_TYPES)[number];

/** One parameter of an extension's method. */
export interface ExtensionParameter {
  /** A node or relationship is sent as its URL. With `[]` after it, the type is a list's. */
  readonly type: SingleType | `${SingleType}[]`;
  /** Whether a request may leave it out. */
  readonly optional?: boolean | undefined;
  /** Shown to clients. */
  readonly description?: string | undefined;
}

/** What a method is called with. */
export interface ExtensionCall<G = UntypedGraph> {
  /** Every call on it joins the request's transaction. */
  readonly graph: G;
  /** Those that were sent, each of its declared type. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** Aborts when the client leaves, or the request's time is up. */
  readonly signal: AbortSignal;
}

interface Method<Extended, Call> {
  /** What it is called on: the whole graph, a node or a relationship. */
  readonly extends: Extended;
  /** Shown to clients. */
  readonly description?: string | undefined;
  /** By name. */
  readonly parameters?: Readonly<Record<string, ExtensionParameter>> | undefined;
  /** Without it, the database refuses the method's writes. */
  readonly writes?: boolean | undefined;
  /** Gives values, entities or paths, in any lists, maps and iterables, or a promise of them. */
  run(call: Call): unknown;
}

/** A method that clients can call. */
export type ExtensionMethod<G = UntypedGraph> =
  | Method<'graphdb', ExtensionCall<G>>
  | Method<'node', ExtensionCall<G> & { readonly node: GraphNode }>
  | Method<'relationship', ExtensionCall<G> & { readonly relationship: GraphRelationship }>;

/** Methods by name, in extensions by name. */
export type Extensions<G = UntypedGraph> = Readonly<
  Record<string, Readonly<Record<string, ExtensionMethod<G>>>>
>;

export type ExtensionTable = ReadonlyMap<string, ReadonlyMap<string, ExtensionMethod>>;

export function checkExtensions(extensions: unknown = {}): ExtensionTable {
  return named(extensions, 'extensions', (methods, name) => named(methods, name, checkMethod));
}

function checkMethod(given: unknown, name: string): ExtensionMethod {
  checkOptions(given ?? null, ['extends', 'description', 'parameters', 'writes', 'run'], name);
  // Each of its fields is checked here.
  const method = given as ExtensionMethod;
  checkChoice(method.extends, EXTENDED, `${name}.extends`);
  checkFlag(method.writes, `${name}.writes`);
  checkFunction(Reflect.get(method, 'run'), `${name}.run`);
  named(method.parameters ?? {}, `${name}.parameters`, (parameter, place) => {
    checkOptions(parameter ?? null, ['type', 'optional', 'description'], place);
    const { type, optional } = parameter as ExtensionParameter;
    checkChoice(String(type).replace(/\[\]$/, ''), SINGLE_TYPES, `${place}.type`);
    checkFlag(optional, `${place}.optional`);
  });
  return method;
}

/** The names become parts of URLs. */
function named<T>(
  given: unknown,
  what: string,
  check: (value: unknown, name: string) => T,
): Map<string, T> {
  if (!isPlainObject(given)) {
    throw invalidArgument(`${what} must be an object, not ${describe(given)}.`);
  }
  return new Map(
    Object.entries(given).map(([name, value]) => {
      if (/^\w[\w.-]*$/.test(name)) return [name, check(value, `${what}.${name}`)];
      throw invalidArgument(`${what} has the name ${quote(name)}. Use letters, digits and _ . -`);
    }),
  );
}
