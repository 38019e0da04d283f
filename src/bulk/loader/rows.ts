import type { Table } from '../../core/records.js';
import type { RelationshipKind } from '../../model/declaration.js';
import type { RelationshipRow } from './loader.js';

export interface NewNode<Tag = unknown> {
  readonly id: number;
  readonly labels: string;
  readonly properties: string;
  readonly tag: Tag | undefined;
}

export interface NewRelationship<Tag = unknown> extends RelationshipRow<Tag> {
  /** What its class asks of its ends. */
  readonly kind?: RelationshipKind | undefined;
}

/** A relationship whose ends were found. */
export interface Linked<Tag = unknown> extends RelationshipRow<Tag> {
  readonly id: number;
  readonly startLabels: string;
  readonly endLabels: string;
}

export type TableRow<Tag = unknown> = NewNode<Tag> | Linked<Tag>;

export const COPIED_COLUMNS: Readonly<Record<Table, string>> = {
  node: 'id, labels, properties',
  relationship: 'id, start_id, end_id, type, start_labels, end_labels, properties',
};

const ROWS_PER_PART = 1024;
const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
};

/** The rows in COPY's text format, in parts: the server reads one while the next is made. */
export function* copyData(rows: readonly TableRow[]): Generator<Buffer> {
  for (let at = 0; at < rows.length; at += ROWS_PER_PART) {
    yield copyLines(rows.slice(at, at + ROWS_PER_PART));
  }
}

function copyLines(rows: readonly TableRow[]): Buffer {
  let text = '';
  let last: Linked | undefined;
  let names = '';
  for (const row of rows) {
    if ('labels' in row) {
      text += `${row.id}\t${escape(row.labels)}\t${escape(row.properties)}\n`;
      continue;
    }
    const { type, startLabels, endLabels } = row;
    if (type !== last?.type || startLabels !== last.startLabels || endLabels !== last.endLabels) {
      names = `\t${escape(type)}\t${escape(startLabels)}\t${escape(endLabels)}\t`;
      last = row;
    }
    text += `${row.id}\t${row.startId}\t${row.endId}${names}${escape(row.properties)}\n`;
  }
  return Buffer.from(text);
}

/** The row as a JSON object with a key for each column. */
export function rowJson(row: TableRow): string {
  const { id } = row;
  const columns =
    'labels' in row
      ? { id, labels: row.labels }
      : {
          id,
          start_id: row.startId,
          end_id: row.endId,
          type: row.type,
          start_labels: row.startLabels,
          end_labels: row.endLabels,
        };
  return `${JSON.stringify(columns).slice(0, -1)},"properties":${row.properties}}`;
}

function escape(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[\\\t\n\r]/g, (sign) => ESCAPES[sign] ?? sign) : text;
}
