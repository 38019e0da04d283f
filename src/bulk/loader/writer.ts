import { sql } from 'kysely';
import type { KithgraphError } from '../../core/errors.js';
import type { Table } from '../../core/records.js';
import type { Channel } from './channel.js';
import { endFault, link, readEnds } from './ends.js';
import { KnownLabels } from './known-labels.js';
import type { BulkCounts, BulkProgress, LoaderOptions } from './loader.js';
import {
  COPIED_COLUMNS,
  copyData,
  type Linked,
  type NewNode,
  type NewRelationship,
  type TableRow,
} from './rows.js';
import { setIndexesAside } from './set-aside.js';
import { UniqueRules, type Refusal } from './unique-rules.js';

/** Below this, dropping and making the indexes takes longer than keeping them up. */
const FEWEST_ROWS_TO_SET_ASIDE = 2000;
const FIRST_REPLAN = 1000;

/** Rows that are written together, the nodes first. */
export interface Batch<Tag> {
  readonly nodes: NewNode<Tag>[];
  readonly relationships: NewRelationship<Tag>[];
}

interface Encoded<R> {
  readonly rows: readonly R[];
  readonly data: Buffer;
}

interface Queued<Tag> {
  readonly nodes: Encoded<NewNode<Tag>>;
  readonly relationships: readonly NewRelationship<Tag>[];
  /** If all ends were known, as of this edition of the labels. */
  readonly linked: Encoded<Linked<Tag>> | undefined;
  readonly edition: number;
}

/** Writes a load's batches in order, and sets the indexes aside where it may. */
export class Writer<Tag> {
  readonly labels = new KnownLabels();
  readonly rules: UniqueRules;
  readonly #channel: Channel;
  readonly #options: LoaderOptions<Tag>;
  readonly #onSkippedNode: (refusal: Refusal<NewNode<Tag>>) => void;
  readonly #queue: Queued<Tag>[] = [];
  readonly #counts = { nodes: 0, relationships: 0 };
  #maySetAside = true;
  #rebuild: string[] = [];
  #replanAt = FIRST_REPLAN;

  constructor(
    channel: Channel,
    options: LoaderOptions<Tag>,
    onSkippedNode: (refusal: Refusal<NewNode<Tag>>) => void,
  ) {
    this.#channel = channel;
    this.#options = options;
    this.#onSkippedNode = onSkippedNode;
    this.rules = new UniqueRules(channel);
  }

  get counts(): BulkCounts {
    return { ...this.#counts };
  }

  get isIdle(): boolean {
    return this.#queue.length === 0;
  }

  get indexesAside(): boolean {
    return this.#rebuild.length > 0;
  }

  /** Encodes a batch now, while the database is busy with the one before. */
  enqueue({ nodes, relationships }: Batch<Tag>): void {
    if (nodes.length + relationships.length === 0) return;
    const labelsOf = (id: number): string | undefined => this.labels.get(id);
    const linked = relationships.map((row) => link(row, labelsOf));
    this.#queue.push({
      nodes: encode(nodes),
      relationships,
      linked: linked.every((row) => row !== undefined) ? encode(linked) : undefined,
      edition: this.labels.edition,
    });
  }

  /** Writes all that is queued. This and the methods below need the turn. */
  async drain(): Promise<void> {
    for (let batch = this.#queue.shift(); batch !== undefined; batch = this.#queue.shift()) {
      await this.#chooseWay(batch.nodes.rows.length + batch.relationships.length);
      await this.#writeNodes(batch.nodes);
      await this.#writeRelationships(batch);
      this.report('loading');
    }
  }

  /** Puts back what was set aside, and keeps it in place from now on. */
  async restoreIndexes(): Promise<void> {
    this.#maySetAside = false;
    if (this.indexesAside) this.report('indexing');
    for (const statement of this.#rebuild.splice(0)) await this.#channel.run(sql.raw(statement));
  }

  report(phase: BulkProgress['phase']): void {
    const result = this.#options.onProgress?.({ phase, ...this.#counts });
    // To wait for it would hold the turn, which a graph call of its own would need.
    if (result instanceof Promise) result.catch((error: unknown) => this.#channel.fail(error));
  }

  async #chooseWay(coming: number): Promise<void> {
    const { nodes, relationships } = this.#counts;
    if (!this.#maySetAside || nodes + relationships + coming < FEWEST_ROWS_TO_SET_ASIDE) return;
    this.#maySetAside = false;
    this.#rebuild = await setIndexesAside(this.#channel, this.#counts);
  }

  async #writeNodes(nodes: Encoded<NewNode<Tag>>): Promise<void> {
    const skipped = await this.#write('node', nodes);
    for (const refusal of skipped) {
      this.labels.delete(refusal.row.id);
      this.#onSkippedNode(refusal);
    }
    if (this.#counts.nodes < this.#replanAt || this.indexesAside) return;
    this.#replanAt = 2 * this.#counts.nodes;
    // The check of a foreign key keeps its plan, and one made for a tiny table reads all of it.
    await this.#channel.run(sql`discard plans`);
  }

  async #writeRelationships({ relationships, linked, edition }: Queued<Tag>): Promise<void> {
    const isCurrent = linked !== undefined && edition === this.labels.edition;
    await this.#write('relationship', isCurrent ? linked : await this.#link(relationships));
  }

  async #link(rows: readonly NewRelationship<Tag>[]): Promise<Encoded<Linked<Tag>>> {
    const labelsOf = await readEnds(this.#channel, rows, this.labels);
    const found: Linked<Tag>[] = [];
    for (const row of rows) {
      const linked = link(row, labelsOf);
      if (linked === undefined) await this.refuse(endFault(row, labelsOf), row.tag);
      else found.push(linked);
    }
    return encode(found);
  }

  /** @returns The rows that were skipped. */
  async #write<R extends TableRow<Tag>>(table: Table, batch: Encoded<R>): Promise<Refusal<R>[]> {
    const { rows, data } = batch;
    if (rows.length === 0) return [];
    const mustGoOn = this.#options.onSkip !== undefined && this.rules.concern(rows);
    let refused: Refusal<R>[] = [];
    if (mustGoOn || !this.#channel.canCopy) refused = await this.rules.insert(table, rows);
    else {
      await this.#channel.copy(table, COPIED_COLUMNS[table], data).catch((error: unknown) => {
        const refusal = this.rules.blame(error, rows);
        throw refusal === undefined ? error : this.#blame(refusal.error, refusal.row.tag);
      });
    }
    for (const { row, error } of refused) await this.refuse(error, row.tag);
    this.#counts[`${table}s`] += rows.length - refused.length;
    return refused;
  }

  /** Reports a row as skipped, or else ends the load. */
  async refuse(error: KithgraphError, tag: Tag | undefined): Promise<void> {
    const { onSkip } = this.#options;
    if (onSkip === undefined || tag === undefined) throw this.#blame(error, tag);
    await onSkip(error, tag);
  }

  #blame(error: KithgraphError, tag: Tag | undefined): Error {
    return tag === undefined ? error : (this.#options.blame?.(error, tag) ?? error);
  }
}

function encode<R extends TableRow>(rows: readonly R[]): Encoded<R> {
  return { rows, data: copyData(rows) };
}
