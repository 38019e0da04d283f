import { sql } from 'kysely';
import type { KithgraphError } from '../../core/errors.js';
import type { Table } from '../../core/records.js';
import { isOnCitus } from '../../store/schema/citus.js';
import type { Channel } from './channel.js';
import { endFault, link, readEnds } from './ends.js';
import { nextIds } from './ids.js';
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
import { WrittenIds } from './written-ids.js';

/** Below this, dropping and making the indexes takes longer than keeping them up. */
const FEWEST_ROWS_TO_SET_ASIDE = 2000;
const FIRST_REPLAN = 100;

/** Rows that are written together, the nodes first. */
export interface Batch<Tag> {
  readonly nodes: NewNode<Tag>[];
  readonly relationships: NewRelationship<Tag>[];
}

/** Writes a load's batches in order, and sets the indexes aside where it may. */
export class Writer<Tag> {
  readonly labels = new KnownLabels();
  readonly written = { node: new WrittenIds(), relationship: new WrittenIds() };
  readonly rules: UniqueRules;
  readonly #channel: Channel;
  readonly #options: LoaderOptions<Tag>;
  readonly #onSkippedNode: (refusal: Refusal<NewNode<Tag>>) => void;
  readonly #queue: Batch<Tag>[] = [];
  #isOnCitus: boolean | undefined;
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
    return { nodes: this.written.node.count, relationships: this.written.relationship.count };
  }

  get isIdle(): boolean {
    return this.#queue.length === 0;
  }

  get indexesAside(): boolean {
    return this.#rebuild.length > 0;
  }

  enqueue(batch: Batch<Tag>): void {
    if (batch.nodes.length + batch.relationships.length > 0) this.#queue.push(batch);
  }

  /** Writes all that is queued. This and the methods below need the turn. */
  async drain(): Promise<void> {
    for (let batch = this.#queue.shift(); batch !== undefined; batch = this.#queue.shift()) {
      await this.#chooseWay(batch.nodes.length + batch.relationships.length);
      await this.#writeNodes(batch.nodes);
      await this.#write('relationship', await this.#link(batch.relationships));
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
    const result = this.#options.onProgress?.({ phase, ...this.counts });
    // To wait for it would hold the turn, which a graph call of its own would need.
    if (result instanceof Promise) result.catch((error: unknown) => this.#channel.fail(error));
  }

  async #chooseWay(coming: number): Promise<void> {
    const { nodes, relationships } = this.counts;
    if (!this.#maySetAside || nodes + relationships + coming < FEWEST_ROWS_TO_SET_ASIDE) return;
    this.#maySetAside = false;
    this.#rebuild = await setIndexesAside(this.#channel, this.counts);
  }

  async #writeNodes(nodes: readonly NewNode<Tag>[]): Promise<void> {
    const skipped = await this.#write('node', nodes);
    for (const refusal of skipped) {
      this.labels.delete(refusal.row.id);
      this.#onSkippedNode(refusal);
    }
    if (this.counts.nodes < this.#replanAt || this.indexesAside) return;
    this.#replanAt = 2 * this.counts.nodes;
    // The check of a foreign key keeps its plan, and one made for a tiny table reads all of it.
    await this.#channel.run(sql`discard plans`);
  }

  async #link(rows: readonly NewRelationship<Tag>[]): Promise<Linked<Tag>[]> {
    const labelsOf = await readEnds(this.#channel, rows, this.labels);
    const ids = await nextIds(this.#channel, 'relationship', rows.length);
    const found: Linked<Tag>[] = [];
    for (const row of rows) {
      const linked = link(row, ids[found.length] ?? 0, labelsOf);
      if (linked === undefined) await this.refuse(endFault(row, labelsOf), row.tag);
      else found.push(linked);
    }
    return found;
  }

  /** @returns The rows that were skipped. */
  async #write<R extends TableRow<Tag>>(table: Table, rows: readonly R[]): Promise<Refusal<R>[]> {
    if (rows.length === 0) return [];
    if (this.#channel.canCopy && !(await this.#mustInsert(rows))) {
      await this.#copy(table, rows);
      this.written[table].add(rows);
      return [];
    }
    const refused = await this.rules.insert(table, rows);
    for (const { row, error } of refused) await this.refuse(error, row.tag);
    const skipped = new Set(refused.map(({ row }) => row));
    this.written[table].add(rows.filter((row) => !skipped.has(row)));
    return refused;
  }

  /** COPY cannot go on past a duplicate, and through Citus does not tell which row that was. */
  async #mustInsert(rows: readonly TableRow<Tag>[]): Promise<boolean> {
    if (!this.rules.concern(rows)) return false;
    if (this.#options.onSkip !== undefined) return true;
    const channel = this.#channel;
    return (this.#isOnCitus ??= await isOnCitus((it) => channel.run(it), channel.store.schema));
  }

  async #copy(table: Table, rows: readonly TableRow<Tag>[]): Promise<void> {
    try {
      await this.#channel.copy(table, COPIED_COLUMNS[table], copyData(rows));
    } catch (error) {
      const refusal = this.rules.blame(error, rows);
      throw refusal === undefined ? error : this.#blame(refusal.error, refusal.row.tag);
    }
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
