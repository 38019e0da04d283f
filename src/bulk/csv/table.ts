import type { Table } from '../../core/records.js';
import type { ImportReadOptions } from '../import/options.js';
import type { IdSpace, NodeKey } from '../import/rows.js';
import type { ColumnChoice, EndChoice } from './choices.js';
import type { Column } from './column.js';

/** What the caller says of one table. */
export interface TableRequest {
  readonly holds: Table | undefined;
  readonly options: ImportReadOptions;
  readonly from: EndChoice | undefined;
  readonly to: EndChoice | undefined;
  readonly columns: readonly ColumnChoice[];
}

/** What the tables of one import know of each other. */
export interface Neighbours {
  /** By each folded name that a column may have for them, the id spaces of the node tables. */
  readonly spaces: Map<string, string>;
  /** Headers that the caller gave, and that no table has had a column for. */
  readonly unused: Set<ColumnChoice>;
}

/** A column at its index in a row. */
export interface Field extends Column {
  readonly index: number;
}

export interface End {
  readonly field: Field;
  readonly nodes: IdSpace | NodeKey;
}

interface Columns {
  /** Every column, up to the last that has a header. */
  readonly fields: readonly Field[];
  /** With the empty columns that may follow those. */
  readonly width: number;
  readonly hasHeader: boolean;
  readonly id: Field | undefined;
  readonly properties: readonly Field[];
}

export interface NodeTable extends Columns {
  readonly holds: 'node';
  readonly idIn: IdSpace;
  readonly labels: readonly string[];
  readonly labelFields: readonly Field[];
}

export interface RelationshipTable extends Columns {
  readonly holds: 'relationship';
  readonly start: End;
  readonly end: End;
  readonly type: string | undefined;
  readonly typeField: Field | undefined;
}

/** What each column of a file is for. */
export type TablePlan = NodeTable | RelationshipTable;
