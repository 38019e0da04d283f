import { pastLimit } from '../import/faults.js';
import { asBadRow, longestRow, tooLong } from '../import/row-fault.js';
import type { ImportRow, ReadContext } from '../import/rows.js';
import { rowOfLine } from './line-row.js';

/** Reads a node or a relationship from each line that is not blank. */
export async function* readJsonl(
  text: AsyncIterable<string>,
  context: ReadContext,
): AsyncGenerator<ImportRow[]> {
  const { file, limits } = context;
  let line = 1;
  let unfinished = '';
  let afterReturn = false;

  const checkLength = (part: string): string => {
    if (part.length <= longestRow(limits)) return part;
    throw pastLimit({ file, line }, tooLong('The line', limits));
  };
  const read = (lines: readonly string[]): ImportRow[] => {
    const rows: ImportRow[] = [];
    for (const raw of lines) {
      // Files that were joined have a byte-order mark at each seam, which trim() removes.
      const json = checkLength(raw).trim();
      try {
        if (json !== '') rows.push(rowOfLine(json, line, context));
      } catch (error) {
        rows.push(asBadRow(error, { file, line }, raw));
      }
      line++;
    }
    return rows;
  };

  for await (const chunk of text) {
    if (chunk === '') continue;
    const fresh = afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    afterReturn = chunk.endsWith('\r');
    const lines = fresh.split(/\r\n?|\n/);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield read(lines);
    checkLength(unfinished);
  }
  yield read([unfinished]);
}
