import type { Limits } from '../../core/limits.js';

/** Where a row is in its file. */
interface Placed {
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** Its text in the file, for the list of skipped rows. */
  readonly raw?: string | undefined;
}

/** The ids that nodes go by within one import. One object serves every row of a column. */
export interface IdSpace {
  /** Ids in spaces of different names never clash. The common space is `''`. */
  readonly space: string;
  /** The column or field that holds the id, for messages. */
  readonly column?: string | undefined;
  /** Whether an end in the common space may mean these nodes too. */
  readonly open?: boolean | undefined;
}

/** Nodes that are got or created by one property. The end is that property's stored text. */
export interface NodeKey {
  readonly labels: readonly string[];
  readonly key: string;
}

export interface NodeRow extends Placed {
  readonly kind: 'node';
  /** What relationships call it. It is not stored, unless it is among the properties too. */
  readonly id: string | undefined;
  readonly idIn: IdSpace;
  /** As `encodeLabels` gives them. The reader has checked each name. */
  readonly labels: string;
  /** The stored JSON text of all properties. The reader has checked it. */
  readonly properties: string;
}

/** It may come before its nodes, even in an earlier file. */
export interface RelationshipRow extends Placed {
  readonly kind: 'relationship';
  readonly type: string;
  readonly start: string;
  readonly startIn: IdSpace | NodeKey;
  readonly end: string;
  readonly endIn: IdSpace | NodeKey;
  readonly properties: string;
}

/** A row that stops the import, or is skipped. A fault that no row can follow is thrown instead. */
export interface BadRow extends Placed {
  readonly kind: 'bad';
  readonly column?: string | undefined;
  /** A sentence or two, with the full stop, and without file, line and column. */
  readonly reason: string;
}

export type ImportRow = NodeRow | RelationshipRow | BadRow;

/** What a reader is told of its file. */
export interface ReadContext {
  /** The file's name, for messages. */
  readonly file: string;
  /** An id space that no other file of the import has. */
  readonly ownSpace: string;
  /** Labels that the caller adds to every node. */
  readonly labels: readonly string[];
  /** The type of relationships that name none. */
  readonly type: string | undefined;
  readonly limits: Limits;
  /** The properties that the graph's indexes and rules are on. */
  readonly declaredKeys: ReadonlySet<string>;
  /** Tells the caller of something that was assumed or left out. Repeats are dropped. */
  warn(message: string): void;
}
