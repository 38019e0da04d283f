// What the page and its routes say to each other. Both sides compile this file.

/** The most that the drawing holds. Past that it is slow, and tells nothing. */
export const MOST_DRAWN = { nodes: 500, relationships: 2000 } as const;

/** How many relationships one expansion adds, and how many nodes or hits one list has. */
export const SAMPLE = 25;

/** All that is needed to draw a node. Its properties are read when it is selected. */
export interface DrawnNode {
  readonly id: number;
  readonly labels: readonly string[];
  readonly caption: string;
}

export interface DrawnRelationship {
  readonly id: number;
  readonly type: string;
  readonly startId: number;
  readonly endId: number;
}

/** Both ends of each relationship are among the nodes. */
export interface Subgraph {
  readonly nodes: readonly DrawnNode[];
  readonly relationships: readonly DrawnRelationship[];
}

/** The rows of one table, in all and by label or type, the most first. */
export interface Tally {
  readonly total: number;
  readonly names: readonly (readonly [name: string, count: number])[];
  /** How many names there are beyond those listed. */
  readonly unlisted: number;
  readonly estimated: boolean;
}

export interface Overview {
  readonly schema: string;
  readonly readOnly: boolean;
  readonly nodes: Tally;
  readonly relationships: Tally;
}

/** A value as text, since JSON would lose big integers, dates, NaN and the `.0` of a float. */
export interface Shown {
  readonly kind: 'null' | 'string' | 'number' | 'node' | 'relationship' | 'other';
  readonly text: string;
  /** Of a node or a relationship. */
  readonly id?: number;
}

export interface Details {
  readonly properties: readonly (readonly [key: string, value: Shown])[];
  /** How many properties there are beyond those listed. */
  readonly unlisted: number;
}

/** Those of a node's relationships that have one type and one direction. */
export interface Group {
  readonly type: string;
  readonly direction: 'out' | 'in';
}

export interface Degree {
  /** `capped` says that counting stopped there. */
  readonly groups: readonly (Group & { readonly count: number; readonly capped: boolean })[];
  readonly total: number;
  /** Whether there are more than `total`. */
  readonly capped: boolean;
}

export interface Hit {
  readonly node: DrawnNode;
  /** 0 for a whole value, 1 for its beginning, 2 for any other part. */
  readonly rank: number;
  readonly key: string;
  readonly excerpt: string;
}

export interface Hits {
  readonly hits: readonly Hit[];
  /** How many of the nodes that were read match. */
  readonly matched: number;
  readonly read: number;
  /** The `after` of the next stretch, or null at the end of the graph. */
  readonly next: number | null;
}

export interface Answer {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Shown[])[];
  readonly moreRows: boolean;
  readonly subgraph: Subgraph;
  /** Whether the rows hold more than the drawing can. */
  readonly moreToDraw: boolean;
  /** The counters that are not 0, by their names in `QueryChanges`. */
  readonly changes: Readonly<Record<string, number>>;
}

/** Each route under `explorer/api/`, with the body that is posted to it and the one it answers. */
export interface Calls {
  overview: [{ exact?: boolean }, Overview];
  search: [{ text: string; after?: number }, Hits];
  details: [{ of: 'node' | 'relationship'; id: number }, Details];
  degree: [{ id: number }, Degree];
  neighbours: [{ id: number; except?: number[]; group?: Group }, Subgraph & { degree: Degree }];
  path: [{ from: number; to: number; type?: string; directed?: boolean }, Subgraph | null];
  query: [{ text: string }, Answer];
}
