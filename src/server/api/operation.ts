import type { ExactJson } from '../../bulk/jsonl/exact-json.js';
import type { UntypedGraph } from '../../graph.js';
import type { Exchange } from '../exchange.js';
import type { Reply } from '../reply.js';
import type { Schema } from './schemas.js';
import type { Shapes } from './shapes.js';

/** Where the graph's routes lie, below the server's root. */
export const DATA = '/db/data';

/** How often a request that runs no code of the user's is tried again after a deadlock. */
export const RETRIES = 5;

export type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

/** A request, or one job of a batch. */
export interface Job {
  readonly method: string;
  /** From the server's root, still percent-encoded. */
  readonly path: string;
  readonly query: URLSearchParams;
  /** Parses the body, which is `undefined` if there is none. */
  readonly body: () => ExactJson | undefined;
  readonly inBatch: boolean;
}

/** A job that has found its operation. */
export interface Call extends Job {
  readonly exchange: Exchange;
  readonly graph: UntypedGraph;
  readonly signal: AbortSignal;
  readonly shapes: Shapes;
  /** The decoded part of the path that has this name in the operation's. */
  readonly part: (name: string) => string;
}

/** One route: how it runs, and all that the OpenAPI document says of it. */
export interface Operation {
  readonly method: Method;
  /** From the server's root, with `{name}` for each part that varies. */
  readonly path: string;
  /** For generated clients. */
  readonly name: string;
  readonly summary: string;
  /**
   * With `own`, it chooses its transaction itself, or needs none: one statement or one search sees
   * one state of the graph, and only outside a transaction can a search use a projection.
   */
  readonly transaction: 'read' | 'write' | 'own';
  readonly query?: Readonly<Record<string, Schema>>;
  readonly headers?: Readonly<Record<string, Schema>>;
  readonly body?: Schema;
  /** By status: what it means, and its body, unless that is an error or nothing. */
  readonly answers: Readonly<Record<number, string | readonly [string, Schema]>>;
  run(call: Call): Reply | Promise<Reply>;
}

export type Dispatch = (exchange: Exchange, job: Job) => Promise<Reply>;

/** `Node` for `node`, as in the names of operations and schemas. */
export function titleOf(table: 'node' | 'relationship'): 'Node' | 'Relationship' {
  return table === 'node' ? 'Node' : 'Relationship';
}
