import { csvLine, guard } from '../../bulk/csv/escapes.js';
import { inertJson } from '../../bulk/export/inert-json.js';
import type { QueryChanges, QueryResult } from '../../cypher/run/result.js';
import { counted, figure, inert } from '../safe-text.js';
import { asCypher, asJson, asPlainText } from './spell.js';

/** A longer value overhangs its column, so that it does not widen every other row. */
const WIDEST_COLUMN = 60;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/gu;
const UNSEEN = /[\p{M}\p{Cf}]/gu;

/** The lines of a table, each safe in a terminal. */
export function* tableLines({ columns, rows }: QueryResult): Generator<string> {
  const cell = (value: unknown): string => inert(asPlainText(value) ?? asCypher(value));
  const cells = [columns.map(cell), ...rows.map((row) => columns.map((name) => cell(row[name])))];
  const widths = columns.map((_, at) => {
    const fitting = cells.map((row) => widthOf(row[at] ?? '')).filter((it) => it <= WIDEST_COLUMN);
    return fitting.reduce((most, width) => Math.max(most, width), 1);
  });
  for (const [place, row] of cells.entries()) {
    const padded = row.map((text, at) => {
      const room = at === row.length - 1 ? 0 : (widths[at] ?? 0) - widthOf(text);
      return text + ' '.repeat(Math.max(room, 0));
    });
    yield `${padded.join(' | ')}\n`;
    if (place === 0) yield `${widths.map((width) => '-'.repeat(width)).join('-+-')}\n`;
  }
  yield `(${counted(rows.length, 'row')})\n`;
}

/** The pieces of one line of JSON. */
export function* jsonPieces({ columns, rows, changes }: QueryResult): Generator<string> {
  yield inertJson(`{"columns":${JSON.stringify(columns)},"rows":[`);
  for (const [at, row] of rows.entries()) yield inertJson(`${at === 0 ? '' : ','}${asJson(row)}`);
  yield `],"changes":${JSON.stringify(changes)}}\n`;
}

/** A line of CSV that no spreadsheet would run. @param onTerminal Also escapes controls. */
export function csvRow(values: readonly unknown[], onTerminal: boolean): string {
  const fields = values.map((value) => {
    if (value === null) return undefined;
    const text = asPlainText(value) ?? inertJson(asJson(value));
    if (typeof value === 'number' && Number.isFinite(value)) return text;
    return guard(onTerminal ? inert(text) : text);
  });
  return csvLine(fields);
}

/** As in `nodes created: 2, properties set: 3`, or else nothing. */
export function describeChanges(changes: Readonly<QueryChanges>): string {
  return Object.entries<number>(changes)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${name.replace(/[A-Z]/, ' $&').toLowerCase()}: ${figure(count)}`)
    .join(', ');
}

/** The columns that a terminal takes for a text, near enough. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(UNSEEN, '').replace(WIDE, '  ')].length;
}
