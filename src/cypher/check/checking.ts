import type { Expression, Query } from '../syntax/tree.js';
import type { StaticType, TypeName } from './types.js';
import type { Variables } from './variables.js';

export interface ProcedureField {
  readonly name: string;
  readonly type: TypeName;
  /** An input that may be left out. Only the last ones can be. */
  readonly optional?: boolean | undefined;
}

export interface ProcedureSignature {
  readonly inputs: readonly ProcedureField[];
  readonly outputs: readonly ProcedureField[];
  readonly writes?: boolean | undefined;
}

/** What a query may refer to. */
export interface Environment {
  procedure(name: string): ProcedureSignature | undefined;
}

/** What the check of one statement shares, and what it finds on the way. */
export interface Checking {
  readonly environment: Environment;
  /** Each parameter, with the node of its first use. */
  readonly parameters: Map<string, object>;
  writes: boolean;
  /** Items that were added to a WITH or RETURN, as for a `*`. */
  starred: number;
  /** Expressions hold queries as queries hold expressions. This is the way back up. */
  subquery(query: Query, outer: Variables): Query;
}

/** A checked expression. */
export interface Typed {
  readonly expression: Expression;
  readonly type: StaticType;
}

/** Where an expression stands. */
export interface Place {
  readonly checking: Checking;
  readonly variables: Variables;
  /** Whether an aggregate may stand here, or this is inside one. By default neither. */
  readonly aggregates?: 'allowed' | 'inside' | undefined;
}

export function noteParameter({ parameters }: Checking, name: string, node: object): void {
  if (!parameters.has(name)) parameters.set(name, node);
}
