import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { checkList, checkName, checkOptions, invalidArgument } from '../../core/arguments.js';
import { isPlainObject, show } from '../../core/describe.js';
import { columnChoice, endChoice, type ColumnChoice } from '../csv/choices.js';
import type { TableRequest } from '../csv/table.js';
import { unreadable, type Part } from './bytes.js';
import { badFile } from './faults.js';
import type { ImportFile, ImportInput, ImportReadOptions } from './options.js';
import { checkReadOptions, READ_OPTIONS } from './read-options.js';

/** One checked input of an import. */
export interface Input extends TableRequest {
  readonly parts: readonly Part[];
  readonly labels: readonly string[];
  readonly type: string | undefined;
}

/** In the order of reading, so that few relationships must wait for their nodes. */
const KINDS = ['nodes', 'file', 'relationships'] as const;
const HOLDS = { nodes: 'node', file: undefined, relationships: 'relationship' } as const;
const FILE_OPTIONS = [...KINDS, 'name', 'labels', 'type', 'from', 'to', ...READ_OPTIONS];

/** Checks the inputs, and that each file exists, before any is read. */
export async function checkInputs(
  given: ImportInput | readonly ImportInput[],
  shared: ImportReadOptions,
): Promise<Input[]> {
  const files = listOf(given, 'import()').map(asFile);
  const columns = columnsOf(shared.columns ?? []);
  const sorted = KINDS.flatMap((kind) =>
    files.filter((file) => file[kind] !== undefined).map((file) => ({ file, kind })),
  );
  const checked = sorted.map(({ file, kind }) => ({
    ...meaningOf(file),
    holds: HOLDS[kind],
    options: checkReadOptions(file, shared),
    columns: file.columns === undefined ? columns : columnsOf(file.columns),
    parts: listOf(file[kind], `The option ${kind}`).map((it) => partOf(it, file.name)),
  }));
  const inputs: Input[] = [];
  for (const input of checked) {
    inputs.push({ ...input, parts: await Promise.all(input.parts.map(withSize)) });
  }
  return inputs;
}

function listOf<T>(given: T | readonly T[], what: string): readonly T[] {
  // What is no array is the other member of the union.
  const list = Array.isArray(given) ? checkList<T>(given, what) : [given as T];
  if (list.length === 0) throw invalidArgument(`${what} needs at least one file.`);
  return list;
}

function asFile(input: ImportInput): ImportFile {
  if (typeof input === 'string' || input instanceof URL || isStream(input)) return { file: input };
  if (!isPlainObject(input)) throw notASource(input);
  checkOptions(input, FILE_OPTIONS, 'A file of import()');
  if (KINDS.filter((kind) => input[kind] !== undefined).length === 1) return input;
  throw invalidArgument('A file of import() needs exactly one of file, nodes and relationships.');
}

function meaningOf(file: ImportFile): Pick<Input, 'labels' | 'type' | 'from' | 'to'> {
  const { nodes, labels = [], type, from, to } = file;
  if (nodes !== undefined && (type ?? from ?? to) !== undefined) {
    throw invalidArgument('A table of nodes takes none of the options type, from and to.');
  }
  return {
    labels: checkList(labels, 'The option labels').map((it) => checkName(it, 'A label')),
    type: type === undefined ? undefined : checkName(type, 'The type'),
    from: from === undefined ? undefined : endChoice(from, 'from'),
    to: to === undefined ? undefined : endChoice(to, 'to'),
  };
}

function columnsOf(columns: readonly string[]): ColumnChoice[] {
  return checkList(columns, 'The option columns').map(columnChoice);
}

function partOf(given: unknown, name: unknown = 'the stream'): Part {
  if (typeof name !== 'string') throw invalidArgument(`A name is a string, not ${show(name)}.`);
  const source = given instanceof URL && given.protocol === 'file:' ? fileURLToPath(given) : given;
  if (typeof source === 'string' && source !== '') return { name: source, source, size: undefined };
  if (!isStream(source)) throw notASource(source);
  // A stream that fails before its turn would end the process. Reading it gives the error.
  if (source instanceof Readable) source.on('error', () => undefined);
  return { name, source, size: undefined };
}

async function withSize(part: Part): Promise<Part> {
  if (typeof part.source !== 'string') return part;
  const found = await stat(part.source).catch((error: unknown) => {
    throw unreadable(part.name, error);
  });
  if (found.isDirectory()) throw badFile({ file: part.name }, 'It is a folder. Name its files.');
  return { ...part, size: found.isFile() ? found.size : undefined };
}

function isStream(value: unknown): value is AsyncIterable<Uint8Array | string> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

function notASource(value: unknown): Error {
  return invalidArgument(`import() reads a path, a file: URL or a stream, not ${show(value)}.`);
}
