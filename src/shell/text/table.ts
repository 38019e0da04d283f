import type { QueryChanges, QueryResult } from '../../cypher/run/result.js';
import { counted, figure, inert } from './safe-text.js';
import { asCypher, asPlainText } from './spell.js';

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

/** The line that says what a statement changed, unless it only read. */
export function changeLines({ columns, changes }: QueryResult): string[] {
  const said = describeChanges(changes) || (columns.length === 0 ? 'no changes' : '');
  return said === '' ? [] : [`${said}\n`];
}

/** As in `nodes created: 2, properties set: 3`, or else nothing. */
function describeChanges(changes: Readonly<QueryChanges>): string {
  return Object.entries<number>(changes)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${name.replace(/[A-Z]/, ' $&').toLowerCase()}: ${figure(count)}`)
    .join(', ');
}

/** The columns that a terminal takes for a text, near enough. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(UNSEEN, '').replace(WIDE, '  ')].length;
}
