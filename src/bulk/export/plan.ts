import { stat } from 'node:fs/promises';
import { extname, sep } from 'node:path';
import { checkChoice, checkFunction, checkOptions, invalidArgument } from '../../core/arguments.js';
import { quote, show } from '../../core/describe.js';
import { checkFlag } from '../../database/check-flag.js';
import { writeCsv } from '../csv/write-csv.js';
import { writeGraphml } from '../graphml/write-graphml.js';
import { writeJsonl } from '../jsonl/write-jsonl.js';
import type { ExportOptions, ExportTarget } from './options.js';
import type { Writer } from './writer.js';

type Format = NonNullable<ExportOptions['format']>;

/** What an export's arguments come to. */
export interface ExportPlan {
  readonly write: Writer;
  /** How many times the writer reads each row. */
  readonly passes: number;
  readonly gzip: boolean;
  /** Whether the target is a folder, which gets a file for each table. */
  readonly folder: boolean;
}

const WRITERS: Record<Format, Pick<ExportPlan, 'write' | 'passes'>> = {
  jsonl: { write: writeJsonl, passes: 1 },
  graphml: { write: writeGraphml, passes: 2 },
  csv: { write: writeCsv, passes: 2 },
};

const ENDINGS = new Map<string, Format>([
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.graphml', 'graphml'],
  ['.csv', 'csv'],
]);

export async function planExport(
  target: ExportTarget,
  options: ExportOptions,
): Promise<ExportPlan> {
  checkOptions(options, ['format', 'gzip', 'onProgress', 'signal'], 'export()');
  if (options.onProgress !== undefined) checkFunction(options.onProgress, 'onProgress');
  const path = pathOf(target);
  const folder = path !== undefined && (await isFolder(path));
  const gzip = checkFlag(options.gzip, 'gzip') ?? /\.gz$/i.test(path ?? '');
  const given = options.format ?? (folder ? 'csv' : formatOf(path));
  const format = checkChoice(given, ['jsonl', 'graphml', 'csv'], 'The format');
  if (folder && format !== 'csv') {
    throw invalidArgument(`${quote(path)} is a folder, and ${format} is one file. Name the file.`);
  }
  return { ...WRITERS[format], gzip, folder };
}

function pathOf(target: ExportTarget): string | undefined {
  if (typeof target === 'string' && target !== '') return target;
  const { write, on } = Object(target) as Partial<NodeJS.WritableStream>;
  if (typeof write === 'function' && typeof on === 'function') return undefined;
  throw invalidArgument(`export() needs a path or a writable Node stream, not ${show(target)}.`);
}

async function isFolder(path: string): Promise<boolean> {
  if (path.endsWith('/') || path.endsWith(sep)) return true;
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

function formatOf(path: string | undefined): Format {
  if (path === undefined) return 'jsonl';
  const format = ENDINGS.get(extname(path.toLowerCase().replace(/\.gz$/, '')));
  if (format !== undefined) return format;
  throw invalidArgument(
    `The name ${quote(path)} does not tell the format. End it in .jsonl, .graphml or .csv, or ` +
      'give the option format (--format).',
  );
}
