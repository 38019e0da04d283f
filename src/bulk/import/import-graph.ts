import { Readable } from 'node:stream';
import {
  checkFunction,
  checkOptions,
  invalidArgument,
  throwIfCancelled,
} from '../../core/arguments.js';
import { quote, show } from '../../core/describe.js';
import { UniqueViolationError, type KithgraphError } from '../../core/errors.js';
import { checkFlag } from '../../database/check-flag.js';
import type { Store } from '../../store/store.js';
import { COLUMNS } from '../csv/choices.js';
import type { Loader, LoaderOptions } from '../loader/loader.js';
import { runLoader } from '../loader/run-loader.js';
import { BadRows } from './bad-rows.js';
import { badRow } from './faults.js';
import { checkInputs, type Input } from './inputs.js';
import type { ImportInput, ImportOptions, ImportResult } from './options.js';
import { Origins, type Origin, type OriginTag } from './origins.js';
import { readInput, type Reading } from './read-input.js';
import { READ_OPTIONS } from './read-options.js';
import { RowLoader, skippedRow } from './row-loader.js';
import { WaitingRows } from './waiting-rows.js';

const OPTIONS = [...READ_OPTIONS, 'skipBadRows', 'badRowsFile', 'onBadRow', 'onProgress', 'signal'];
const MOST_WARNINGS = 100;

/** Reads files into the graph, in one load. */
export async function importGraph(
  store: Store,
  given: ImportInput | readonly ImportInput[],
  options: ImportOptions = {},
): Promise<ImportResult> {
  checkImportOptions(options);
  const inputs = await checkInputs(given, options);
  const parts = inputs.flatMap((input) => input.parts);
  const job = new Import(inputs, options, store);
  try {
    const counts = await job.bad.during(parts, () =>
      runLoader(store, (loader) => job.feed(loader), loaderOptions(job, options)),
    );
    return { ...counts, skipped: job.bad.count, warnings: [...job.warnings] };
  } finally {
    for (const { source } of parts) if (source instanceof Readable) source.destroy();
    await job.waiting.close();
  }
}

function checkImportOptions(options: ImportOptions): void {
  checkOptions(options, OPTIONS, 'import()');
  const { badRowsFile, onBadRow, onProgress } = options;
  if (onProgress !== undefined) checkFunction(onProgress, 'onProgress');
  if (onBadRow !== undefined) checkFunction(onBadRow, 'onBadRow');
  if (badRowsFile !== undefined && (typeof badRowsFile !== 'string' || badRowsFile === '')) {
    throw invalidArgument(`badRowsFile must be a path, not ${show(badRowsFile)}.`);
  }
  if (!checkFlag(options.skipBadRows, 'skipBadRows') && (badRowsFile ?? onBadRow) !== undefined) {
    throw invalidArgument('badRowsFile and onBadRow need skipBadRows: true.');
  }
}

function loaderOptions({ bad, origins }: Import, options: ImportOptions): LoaderOptions<OriginTag> {
  const columnOf = (error: KithgraphError): string | undefined =>
    error instanceof UniqueViolationError ? error.properties[0] : undefined;
  // Both ends of one row may be refused.
  const reported = new WeakSet<Origin>();
  const onSkip = async (error: KithgraphError, tag: OriginTag): Promise<void> => {
    const origin = origins.of(tag);
    if (reported.has(origin)) return;
    reported.add(origin);
    bad.add(skippedRow(origin, columnOf(error), error.message));
    await bad.flush();
  };
  return {
    signal: options.signal,
    blame: (error, tag) =>
      badRow({ ...origins.of(tag), column: columnOf(error) }, error.message, error),
    onSkip: options.skipBadRows ? onSkip : undefined,
  };
}

/** The state of one import, while its inputs are read in turn. */
class Import {
  readonly bad: BadRows;
  readonly origins: Origins;
  readonly waiting = new WaitingRows();
  readonly warnings = new Set<string>();
  readonly #inputs: readonly Input[];
  readonly #options: ImportOptions;
  readonly #reading: Reading;
  readonly #progress = { file: '', bytes: 0, rows: 0 };
  readonly #totalBytes: number | undefined;

  constructor(inputs: readonly Input[], options: ImportOptions, store: Store) {
    this.bad = new BadRows(options);
    this.#inputs = inputs;
    this.#options = options;
    const parts = inputs.flatMap((input) => input.parts);
    const names = parts.map(({ name }) => name);
    this.origins = new Origins(names, options.skipBadRows === true);
    const total = parts.reduce((sum, it) => sum + (it.size ?? NaN), 0);
    this.#totalBytes = Number.isNaN(total) ? undefined : total;
    this.#reading = {
      limits: store.limits,
      declaredKeys: new Set(
        [...store.rules.built().values()].flatMap((it) =>
          'keys' in it ? it.keys.map(({ key }) => key) : [],
        ),
      ),
      signal: options.signal,
      neighbours: { spaces: new Map(), unused: new Set(inputs.flatMap(({ columns }) => columns)) },
      onBytes: (count) => void (this.#progress.bytes += count),
      warn: (message) => void (this.warnings.size < MOST_WARNINGS && this.warnings.add(message)),
    };
  }

  async feed(loader: Loader<OriginTag>): Promise<void> {
    const target = new RowLoader(loader, this.bad, this.waiting, this.origins);
    for (const [index, input] of this.#inputs.entries()) {
      const isLast = this.#inputs.slice(index + 1).every(({ holds }) => holds === 'relationship');
      for await (const { file, rows, pastNodes } of readInput(input, index, this.#reading)) {
        await target.add(file, rows, isLast && pastNodes);
        this.#progress.file = file;
        this.#progress.rows += rows.length;
        this.#report('reading');
      }
    }
    const [unused] = this.#reading.neighbours.unused;
    if (unused !== undefined) {
      throw invalidArgument(
        `No table has the column ${quote(unused.column)}, which is in ${COLUMNS}.`,
      );
    }
    this.#report('finishing');
    for await (const { file, rows } of this.waiting.batches()) await target.add(file, rows, true);
  }

  #report(phase: 'reading' | 'finishing'): void {
    const { onProgress, signal } = this.#options;
    onProgress?.({
      phase,
      ...this.#progress,
      totalBytes: this.#totalBytes,
      skipped: this.bad.count,
    });
    throwIfCancelled(signal);
  }
}
