import { setImmediate as nextTurn } from 'node:timers/promises';
import { TransactionError, type KithgraphError } from '../../core/errors.js';
import type { Table } from '../../core/records.js';
import { Mutex } from '../../database/mutex.js';
import { loadEnded, type Channel } from './channel.js';
import { NodeIds } from './ids.js';
import type { KeyTable } from './key-table.js';
import { Keys } from './keys.js';
import type { Loader, LoaderOptions, NodeRow } from './loader.js';
import { countNodeWrites } from './node-writes.js';
import type { NewRelationship } from './rows.js';
import { Stamps } from './stamps.js';
import { Writer, type Batch } from './writer.js';

/** The rows of a larger batch outlive V8's young generation, which costs time and memory. */
const BATCH_ROWS = 4096;
const BATCH_CHARACTERS = 4 * 1024 * 1024;
/** Rows that need no I/O would keep the batch in flight, timers and signals waiting. */
const ROWS_PER_BREATH = 512;

/** The node that a row stands for. */
interface Placed {
  readonly id: number;
  readonly created: boolean;
}

/**
 * Gathers rows into batches, of which one is written while the next fills. A row that needs
 * nothing of the database is taken at once. Any other waits in line, as do all that follow it.
 */
export class Load<Tag> implements Loader<Tag> {
  readonly writer: Writer<Tag>;
  readonly #channel: Channel;
  readonly #keys: Keys;
  readonly #stamps: Readonly<Record<Table, Stamps>>;
  readonly #skips: boolean;
  readonly #ids = new NodeIds();
  readonly #line = new Mutex();
  readonly #skippedNodes = new Map<number, KithgraphError>();
  #waiting = 0;
  #batch: Batch<Tag> = { nodes: [], relationships: [] };
  #characters = 0;
  #sinceBreath = 0;
  #writing: Promise<unknown> = Promise.resolve();
  /** Set when someone else takes a turn, in which nodes may change. */
  #writesBeforeGuest: number | undefined;
  #ended = false;

  constructor(channel: Channel, options: LoaderOptions<Tag>) {
    const { rules } = channel.store;
    this.#channel = channel;
    this.#keys = new Keys(channel);
    this.#stamps = {
      node: new Stamps(rules, 'node'),
      relationship: new Stamps(rules, 'relationship'),
    };
    this.#skips = options.onSkip !== undefined;
    this.writer = new Writer(channel, options, ({ row, error }) => {
      this.#keys.delete(row);
      this.#skippedNodes.set(row.id, error);
    });
    channel.level.beforeTurn = () => channel.guard(() => this.#admitGuest()).catch(ignore);
  }

  /** @returns The node's id, at once if that can be. */
  addNode(row: NodeRow<Tag>): number | Promise<number> {
    if (this.#hasRoom() && this.#ids.left > 0 && this.#writesBeforeGuest === undefined) {
      const table = this.#keys.tableFor(row, this.#batch.nodes);
      const key = table?.keyOf(row);
      if (table?.complete !== false || table.get(key)) return this.#place(row, table, key).id;
    }
    return this.addNodes([row]).then(([id = 0]) => id);
  }

  async addNodes(rows: readonly NodeRow<Tag>[]): Promise<number[]> {
    this.#checkCall();
    return this.#inLine(async () => {
      const placed = await this.#placeAll(rows);
      return this.#skips ? this.#withoutSkipped(rows, placed) : placed.map(({ id }) => id);
    });
  }

  /** @returns Something to wait for, if the row could not be taken at once. */
  addRelationship(row: NewRelationship<Tag>): Promise<void> | undefined {
    if (!this.#hasRoom()) return this.addRelationships([row]);
    this.#append(row);
    return undefined;
  }

  async addRelationships(rows: readonly NewRelationship<Tag>[]): Promise<void> {
    this.#checkCall();
    return this.#inLine(async () => {
      for (const row of rows) {
        if (this.#mustPause()) await this.#pause();
        this.#append(row);
      }
    });
  }

  /** Writes the rest, and puts the indexes back. The transaction is then free for other calls. */
  finish(): Promise<void> {
    this.#ended = true;
    return this.#inLine(() => {
      this.#seal();
      return this.#inTurn(async () => {
        await this.writer.restoreIndexes();
        this.#channel.level.beforeTurn = undefined;
      });
    });
  }

  #checkCall(): void {
    const { store, level } = this.#channel;
    if (this.#ended) throw loadEnded();
    this.#channel.throwIfEnded();
    if (store.database.innermost(level) === level) return;
    throw new TransactionError(
      'INVALID_TRANSACTION',
      'A load cannot be added to from a transaction nested in it. Make the call outside of that.',
    );
  }

  #hasRoom(): boolean {
    this.#checkCall();
    return this.#waiting === 0 && !this.#mustPause();
  }

  #mustPause(): boolean {
    return this.#sinceBreath >= ROWS_PER_BREATH || this.#isFull();
  }

  async #pause(): Promise<void> {
    this.#sinceBreath = 0;
    await (this.#isFull() ? this.#send() : nextTurn());
    this.#channel.throwIfEnded();
  }

  #isFull(): boolean {
    const { nodes, relationships } = this.#batch;
    const rows = Math.max(nodes.length, relationships.length);
    return rows >= BATCH_ROWS || this.#characters >= BATCH_CHARACTERS;
  }

  async #inLine<T>(work: () => Promise<T>): Promise<T> {
    this.#waiting++;
    const release = await this.#line.acquire();
    try {
      return await this.#channel.guard(work);
    } finally {
      this.#waiting--;
      release();
    }
  }

  /** Does a job once every sealed batch is written. */
  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    return this.#channel.inTurn(async () => {
      await this.#catchUp();
      return job();
    });
  }

  async #placeAll(rows: readonly NodeRow<Tag>[]): Promise<Placed[]> {
    if (this.#writesBeforeGuest !== undefined) await this.#inTurn(idle);
    const tables = rows.map((row) => this.#keys.tableFor(row, this.#batch.nodes));
    const keys = rows.map((row, at) => tables[at]?.keyOf(row));
    const unknown = new Map<KeyTable, NodeRow[]>();
    let missing = 0;
    rows.forEach((row, at) => {
      const table = tables[at];
      if (table?.get(keys[at]) !== undefined) return;
      missing++;
      if (table?.complete !== false) return;
      if (unknown.get(table)?.push(row) === undefined) unknown.set(table, [row]);
    });
    if (unknown.size > 0 || this.#ids.left < missing) {
      await this.#inTurn(async () => {
        for (const [table, wanted] of unknown) await table.fetch(wanted, this.writer.indexesAside);
        await this.#ids.reserve(this.#channel, missing);
      });
    }
    const placed: Placed[] = [];
    for (const [at, row] of rows.entries()) {
      if (this.#mustPause()) await this.#pause();
      // A skipped node gives up its key, and a later row with that key then needs an id.
      if (this.#skips && this.#ids.left === 0 && !tables[at]?.get(keys[at])) {
        await this.#inTurn(() => this.#ids.reserve(this.#channel, 1));
      }
      placed.push(this.#place(row, tables[at], keys[at]));
    }
    return placed;
  }

  #place(row: NodeRow<Tag>, table: KeyTable | undefined, key: string | undefined): Placed {
    this.#sinceBreath++;
    const found = table?.get(key);
    if (found !== undefined) return { id: found, created: false };
    const { labels, tag } = row;
    const properties = this.#stamps.node.apply(labels, row.properties);
    const node = { id: this.#ids.take(), labels, properties, tag };
    table?.add(key, node.id);
    this.#keys.add(node, table);
    this.writer.labels.set(node.id, labels);
    this.#batch.nodes.push(node);
    this.#characters += labels.length + properties.length;
    return { id: node.id, created: true };
  }

  #append(row: NewRelationship<Tag>): void {
    this.#sinceBreath++;
    const properties = this.#stamps.relationship.apply(row.type, row.properties);
    this.#batch.relationships.push(properties === row.properties ? row : { ...row, properties });
    this.#characters += properties.length;
  }

  /** Whether a node breaks a rule shows only once it is written. */
  async #withoutSkipped(rows: readonly NodeRow<Tag>[], placed: Placed[]): Promise<number[]> {
    const ruled = this.writer.rules.concern(rows.filter((_, at) => placed[at]?.created));
    if (ruled) {
      this.#seal();
      await this.#inTurn(idle);
    }
    const ids: number[] = [];
    for (const [at, { id, created }] of placed.entries()) {
      const error = this.#skippedNodes.get(id);
      if (error !== undefined && !created) await this.writer.refuse(error, rows[at]?.tag);
      ids.push(error === undefined ? id : 0);
    }
    this.#skippedNodes.clear();
    return ids;
  }

  #seal(): void {
    this.writer.enqueue(this.#batch);
    this.#batch = { nodes: [], relationships: [] };
    this.#characters = 0;
  }

  /** Starts writing the batch, and waits for the one before it. That is the back-pressure. */
  async #send(): Promise<void> {
    const previous = this.#writing;
    // Ids for the batches that fill meanwhile, which would otherwise wait for this one's end.
    const wanted = 2 * this.#batch.nodes.length;
    this.#seal();
    const write = async (): Promise<void> => {
      await this.#ids.reserve(this.#channel, wanted);
      await this.#catchUp();
    };
    // The channel keeps a failure, for the next call to throw.
    this.#writing = this.#channel.inTurn(write).catch(ignore);
    await previous;
  }

  /** A graph call inside the load must find all of its rows, under all keys and indexes. */
  async #admitGuest(): Promise<void> {
    this.#seal();
    if (this.#writesBeforeGuest !== undefined && this.writer.isIdle) return;
    await this.#catchUp();
    await this.writer.restoreIndexes();
    this.#writesBeforeGuest = await countNodeWrites(this.#channel);
  }

  async #catchUp(): Promise<void> {
    const before = this.#writesBeforeGuest;
    if (before !== undefined && before !== (await countNodeWrites(this.#channel))) {
      this.#keys.clear();
      this.writer.labels.clear();
    }
    this.#writesBeforeGuest = undefined;
    await this.writer.drain();
  }
}

const idle = (): Promise<void> => Promise.resolve();
const ignore = (): void => undefined;
