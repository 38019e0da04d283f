import { quote } from '../../core/describe.js';
import { KithgraphError } from '../../core/errors.js';
import type { Limits } from '../../core/limits.js';
import { ambiguous } from '../import/faults.js';
import type { ImportReadOptions } from '../import/options.js';
import { DELIMITER } from './choices.js';
import { fold, parseColumn } from './column.js';
import { RowSplitter, type CsvRow, type Dialect } from './row-splitter.js';

/** The start of a file, and what is known of its header. */
export interface Sample {
  readonly file: string;
  readonly text: string;
  readonly whole: boolean;
  readonly options: ImportReadOptions;
  readonly limits: Limits;
  /** Folded names, any of which marks a row as the header. */
  readonly names: ReadonlySet<string>;
  /** Whether the first row may be data, which could hold one of those names by chance. */
  readonly headless: boolean;
}

export interface Layout {
  /** It skips every line above the table. */
  readonly dialect: Dialect;
  /** The first line of a title that was found there. */
  readonly title: CsvRow | undefined;
}

interface Candidate extends Layout {
  readonly width: number;
  readonly known: number;
  /** The share of the following rows that are as wide as the first. */
  readonly even: number;
}

const DELIMITERS = [',', '\t', ';', '|'];
const MOST_TITLE_ROWS = 30;
const ROWS_COMPARED = 100;

/** Finds the delimiter, and the row at which the table starts. */
export function findLayout(sample: Sample): Layout {
  const { options } = sample;
  // Excel's way to name the delimiter.
  const named = /^"?sep=([^\r\n])"?[\r\n]/i.exec(sample.text)?.[1];
  const given = options.delimiter ?? named;
  const dialectOf = (delimiter: string): Dialect => ({
    delimiter,
    quote: options.quote ?? '"',
    trim: options.trim ?? true,
    skipLines: options.skipLines ?? (named === undefined ? 0 : 1),
  });
  const candidates = (given === undefined ? DELIMITERS : [given]).flatMap(
    (delimiter) => candidateOf(sample, dialectOf(delimiter)) ?? [],
  );
  const [best, next] = candidates.filter(({ width }) => width > 1).sort(byFit);
  if (best?.even === 1 && next !== undefined && byFit(best, { ...next, width: best.width }) === 0) {
    const signs = [best, next].map(({ dialect }) => quote(dialect.delimiter)).join(' or by ');
    const reason = `Fields may be separated by ${signs}. Set ${DELIMITER}.`;
    throw ambiguous({ file: sample.file, line: best.dialect.skipLines + 1 }, reason);
  }
  return best ?? { dialect: dialectOf(given ?? ','), title: undefined };
}

function byFit(a: Candidate, b: Candidate): number {
  return (
    b.known - a.known ||
    Number(b.even >= 0.5) - Number(a.even >= 0.5) ||
    a.dialect.skipLines - b.dialect.skipLines ||
    b.even - a.even ||
    b.width - a.width
  );
}

function candidateOf(sample: Sample, dialect: Dialect): Candidate | undefined {
  const rows: CsvRow[] = [];
  try {
    new RowSplitter(sample.file, dialect, sample.limits).split(sample.text, sample.whole, rows);
  } catch (error) {
    // The fault may be the delimiter's. If it is not, reading the file meets it again.
    if (!(error instanceof KithgraphError)) throw error;
  }
  const at = sample.options.skipLines === undefined ? startOfTable(rows, sample) : 0;
  const first = rows[at];
  if (first === undefined) return undefined;
  const width = first.fields.length;
  const below = rows.slice(at + 1, at + 1 + ROWS_COMPARED);
  const fitting = below.filter((row) => row.fields.length === width && row.misquoted < 0);
  return {
    dialect: { ...dialect, skipLines: first.line - 1 },
    title: at > 0 ? rows[0] : undefined,
    width,
    known: knownIn(first, sample),
    even: below.length === 0 ? Number(first.misquoted < 0) : fitting.length / below.length,
  };
}

/** A row is passed over only if it has fewer cells than the header, or is a comment. */
function startOfTable(all: readonly CsvRow[], sample: Sample): number {
  const rows = all.slice(0, MOST_TITLE_ROWS);
  let widest = 0;
  let start: number | undefined;
  for (const [at, row] of rows.entries()) {
    if (/^#(?:\s+\S|#)|^#$/.test(row.raw) && at < rows.length - 1) continue;
    const cells = row.fields.filter(Boolean).length;
    if (cells > widest && knownIn(row, sample) > (sample.headless ? 1 : 0)) return at;
    const isTitle = cells === 1 && Boolean(row.fields[0]);
    if (!isTitle) start ??= at;
    const above = rows[at - 1];
    // Details such as "Exported,2024-01-31" end at an empty row, as a header does not.
    const apart = above !== undefined && row.line > above.line + 1 && !above.raw.includes('\n');
    if (apart && cells > widest && !sample.headless && isHeaderLike(row)) start = at;
    widest = Math.max(widest, cells);
  }
  return start ?? 0;
}

function isHeaderLike({ fields }: CsvRow): boolean {
  return fields.every((field) => !field || /\p{L}/u.test(field));
}

function knownIn({ fields }: CsvRow, { names }: Sample): number {
  return fields.filter((field = '') => {
    const { role, type, name } = parseColumn(field);
    return role !== 'property' || type !== undefined || names.has(fold(name));
  }).length;
}
