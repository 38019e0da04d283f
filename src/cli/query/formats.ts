import { csvLine, guard } from '../../bulk/csv/escapes.js';
import { inertJson } from '../../bulk/export/inert-json.js';
import type { QueryResult } from '../../cypher/run/result.js';
import { inert } from '../../shell/text/safe-text.js';
import { asJson, asPlainText } from '../../shell/text/spell.js';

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
