import { stat } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { csvLine, guard } from '../csv/escapes.js';
import { Drafts } from '../export/drafts.js';
import { cannotWrite } from '../export/output.js';
import type { Part } from './bytes.js';
import { badRow } from './faults.js';
import type { ImportOptions, SkippedRow } from './options.js';

const COLUMNS = ['file', 'line', 'column', 'reason', 'text'] as const;

/** Ends the import at a bad row, or else counts the row and writes it out. */
export class BadRows {
  count = 0;
  readonly #options: ImportOptions;
  #sink: Writable | undefined;
  #unwritten = '';

  constructor(options: ImportOptions) {
    this.#options = options;
  }

  add(row: SkippedRow): void {
    if (!this.#options.skipBadRows) throw badRow(row, row.reason);
    if (this.#sink !== undefined) {
      if (this.count === 0) this.#unwritten = csvLine(COLUMNS);
      this.#unwritten += csvLine(COLUMNS.map((it) => guard(String(row[it] ?? '')) || undefined));
    }
    this.count++;
    this.#options.onBadRow?.(row);
  }

  async flush(): Promise<void> {
    const [sink, text] = [this.#sink, this.#unwritten];
    if (sink === undefined || text === '') return;
    this.#unwritten = '';
    const failure = await new Promise((done) => sink.write(text, done));
    if (failure) throw cannotWrite(this.#options.badRowsFile ?? '', failure);
  }

  /** Runs the import. The file of bad rows appears only if that succeeds, and has skipped some. */
  async during<T>(parts: readonly Part[], work: () => Promise<T>): Promise<T> {
    const path = this.#options.badRowsFile;
    if (path === undefined) return work();
    await checkIsNoInput(path, parts);
    const drafts = new Drafts();
    let running: Promise<T> | undefined;
    try {
      await drafts.write(path, async (sink) => {
        this.#sink = sink.on('error', () => undefined);
        await (running = work());
      });
      if (this.count > 0) await drafts.publish();
    } catch (error) {
      // If the import itself failed, this throws its error.
      await running;
      throw cannotWrite(path, error);
    } finally {
      await drafts.discard();
    }
    // The draft was filled, so the work has begun.
    return running as Promise<T>;
  }
}

async function checkIsNoInput(path: string, parts: readonly Part[]): Promise<void> {
  const target = await stat(path, { bigint: true }).catch(() => undefined);
  if (!target?.isFile()) return;
  for (const { source } of parts) {
    const input = typeof source === 'string' ? await stat(source, { bigint: true }) : undefined;
    if (input?.ino !== target.ino || input.dev !== target.dev) continue;
    throw invalidArgument(`The bad rows would replace ${quote(path)}, which is being imported.`);
  }
}
