import type { CallOptions } from '../../core/arguments.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { Path } from '../../core/path.js';
import type { Reference } from '../../core/reference.js';

/** What a procedure is given for each type. */
interface Given {
  any: unknown;
  boolean: boolean;
  integer: number;
  float: number;
  number: number;
  string: string;
  date: Date;
  list: unknown[];
  map: Record<string, unknown>;
  node: GraphNode;
  relationship: GraphRelationship;
  path: Path;
}

/** What it may give back. Entities that it gives by id are read for it, many at once. */
interface Yielded extends Omit<Given, 'integer' | 'number' | 'list' | 'node' | 'relationship'> {
  integer: number | bigint;
  number: number | bigint;
  list: readonly unknown[];
  node: Reference;
  relationship: Reference;
}

/** The type of a procedure's input or output. */
export type ProcedureType = keyof Given;

type Inputs = Readonly<Record<string, ProcedureType | `${ProcedureType}?`>>;
type Outputs = Readonly<Record<string, ProcedureType>>;

type ArgumentsOf<I extends Inputs> = {
  [K in keyof I]: Given[(I[K] extends `${infer T}?` ? T : I[K]) & ProcedureType] | null;
};

type RowsOf<O extends Outputs, R = { readonly [K in keyof O]: Yielded[O[K]] | null }> =
  Iterable<R> | AsyncIterable<R> | (keyof O extends never ? void : never);

/** A procedure for CALL. */
export interface ProcedureDefinition<I extends Inputs = Inputs, O extends Outputs = Outputs> {
  /** The type of each argument, in order. With `?`, it may be left out, and is then `null`. */
  readonly inputs?: I;
  /** The type of each column that it yields. */
  readonly outputs?: O;
  /** Whether it changes the graph. Its calls then join the transaction of the query. */
  readonly writes?: boolean;
  /** Is called for each row that reaches the CALL. */
  run(args: ArgumentsOf<I>, options: CallOptions): RowsOf<O> | Promise<RowsOf<O>>;
}

export type { Inputs as ProcedureInputs, Outputs as ProcedureOutputs };

/** A definition that has been checked. */
export interface Procedure {
  readonly inputs: readonly { name: string; type: ProcedureType; optional: boolean }[];
  readonly outputs: readonly { name: string; type: ProcedureType }[];
  readonly writes: boolean;
  run(args: Record<string, unknown>, options: CallOptions): unknown;
}
