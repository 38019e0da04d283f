import { extname } from 'node:path';
import type { Limits } from '../../core/limits.js';
import { CsvReader } from '../csv/read-csv.js';
import type { Neighbours } from '../csv/table.js';
import { readGraphml } from '../graphml/read-graphml.js';
import { readJsonl } from '../jsonl/read-jsonl.js';
import { bytesOf, peek, type Watch } from './bytes.js';
import { decode } from './decode.js';
import { badFile, placed } from './faults.js';
import type { Input } from './inputs.js';
import type { ImportReadOptions } from './options.js';
import type { ImportRow, ReadContext } from './rows.js';

type Format = NonNullable<ImportReadOptions['format']>;

/** What the inputs of one import share. */
export interface Reading extends Watch {
  readonly limits: Limits;
  readonly declaredKeys: ReadonlySet<string>;
  readonly neighbours: Neighbours;
  readonly warn: (message: string) => void;
}

/** Some rows of one file. */
export interface FileRows {
  readonly file: string;
  readonly rows: readonly ImportRow[];
  /** Whether the rest of the input is known to hold no nodes. */
  readonly pastNodes: boolean;
}

const ENDINGS = new Map<string, Format>([
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.graphml', 'graphml'],
]);
const HEAD_LENGTH = 1024;

/** Reads the parts of an input, which is the import's `index`th, each in its format. */
export async function* readInput(
  input: Input,
  index: number,
  reading: Reading,
): AsyncGenerator<FileRows> {
  const { labels, type, options } = input;
  const { limits, declaredKeys, warn } = reading;
  const csv = new CsvReader(input, reading.neighbours);
  let format = options.format;
  for (const [at, part] of input.parts.entries()) {
    const file = part.name;
    // No header can name a space that has a bracket in it.
    const context: ReadContext = {
      file,
      ownSpace: `(${index}.${at})`,
      labels,
      type,
      limits,
      declaredKeys,
      warn,
    };
    const decoded = decode(bytesOf(part, reading), file, options.encoding, warn);
    const [head, text] = await peek(decoded, HEAD_LENGTH, (chunks) => chunks.join(''));
    try {
      if (head === '' && at === 0) warn(placed({ file }, 'The file is empty.'));
      format ??= formatOf(file, head, input);
      if (format !== 'csv' && (input.from ?? input.to) !== undefined) {
        throw badFile({ file }, `It is ${format}, and only a table takes from and to.`);
      }
      const read = { csv: csv.read.bind(csv), jsonl: readJsonl, graphml: readGraphml }[format];
      for await (const rows of read(text, context)) {
        yield { file, rows, pastNodes: csv.holdsRelationships };
      }
    } finally {
      await text.return?.();
    }
  }
}

function formatOf(file: string, head: string, { holds, from }: Input): Format {
  const named = ENDINGS.get(extname(file.toLowerCase().replace(/\.gz$/, '')));
  if (named !== undefined) return named;
  if (/^\s*<(?:[?!]|[\w:]*graphml|\w+\s+xmlns)/.test(head)) return 'graphml';
  // The export of an empty graph is an empty text.
  const isEmpty = head === '' && holds === undefined && from === undefined;
  return isEmpty || /^[\s[]*\{\s*"|\n\{"type":/.test(head) ? 'jsonl' : 'csv';
}
