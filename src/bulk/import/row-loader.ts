import { quote } from '../../core/describe.js';
import { encodeLabels } from '../../core/labels.js';
import type * as loader from '../loader/loader.js';
import type { BadRows } from './bad-rows.js';
import { NodeIds } from './node-ids.js';
import type { SkippedRow } from './options.js';
import type { Origin, Origins, OriginTag } from './origins.js';
import type { IdSpace, ImportRow, NodeKey, NodeRow, RelationshipRow } from './rows.js';
import type { WaitingRows } from './waiting-rows.js';

/** A relationship whose ends by key are 0 until their nodes are got or created. */
type Link = { -readonly [K in keyof loader.RelationshipRow]: loader.RelationshipRow<OriginTag>[K] };

export function skippedRow(origin: Origin, column: string | undefined, reason: string): SkippedRow {
  return { file: origin.file, line: origin.line, column, reason, text: origin.raw ?? '' };
}

/** Hands the rows of files to the loader, with the graph's ids in place of the files' own. */
export class RowLoader {
  readonly #loader: loader.Loader<OriginTag>;
  readonly #bad: BadRows;
  readonly #waiting: WaitingRows;
  readonly #origins: Origins;
  readonly #ids = new NodeIds();
  readonly #keyedNodes = new Map<NodeKey, { labels: string; key: string[]; start: string }>();

  constructor(
    load: loader.Loader<OriginTag>,
    bad: BadRows,
    waiting: WaitingRows,
    origins: Origins,
  ) {
    this.#origins = origins;
    this.#loader = load;
    this.#bad = bad;
    this.#waiting = waiting;
  }

  /** @param whole Whether no node follows these rows, so that an unknown end is a fault at once. */
  async add(file: string, rows: readonly ImportRow[], whole: boolean): Promise<void> {
    const nodes: NodeRow[] = [];
    const links: Link[] = [];
    const keyed: [Link, RelationshipRow][] = [];
    const early: RelationshipRow[] = [];
    // Nodes are numbered before the relationships beside them are looked at.
    const mixed = rows.some(({ kind }) => kind === 'node');
    const take = (row: RelationshipRow): void => {
      const link = this.#link(file, row, whole);
      if (link === undefined) return whole ? undefined : void early.push(row);
      links.push(link);
      if (link.startId === 0 || link.endId === 0) keyed.push([link, row]);
    };
    for (const row of rows) {
      if (row.kind === 'bad') this.#refuse(file, row, row.column, row.reason);
      else if (row.kind === 'node' && this.#claim(file, row)) nodes.push(row);
      else if (row.kind === 'relationship' && !mixed) take(row);
    }
    if (mixed) {
      await this.#addNodes(file, nodes);
      for (const row of rows) if (row.kind === 'relationship') take(row);
    }
    if (early.length > 0) await this.#waiting.add({ file, rows: early });
    if (keyed.length > 0) await this.#getOrCreateEnds(keyed);
    const hasEnds = (link: Link): boolean => link.startId !== 0 && link.endId !== 0;
    await this.#loader.addRelationships(keyed.length > 0 ? links.filter(hasEnds) : links);
    await this.#bad.flush();
  }

  #claim(file: string, row: NodeRow): boolean {
    if (row.id === undefined || this.#ids.claim(row.id, row.idIn)) return true;
    this.#refuse(file, row, row.idIn.column, `An earlier node has the id ${quote(row.id)}.`);
    return false;
  }

  async #addNodes(file: string, rows: readonly NodeRow[]): Promise<void> {
    const ids = await this.#loader.addNodes(
      rows.map((row) => ({
        labels: row.labels,
        properties: row.properties,
        tag: this.#origins.tag(file, row),
      })),
    );
    rows.forEach(({ id, idIn }, at) => {
      if (id !== undefined) this.#ids.settle(id, idIn, ids[at] ?? 0);
    });
  }

  #link(file: string, row: RelationshipRow, whole: boolean): Link | undefined {
    const { type, start, startIn, end, endIn, properties } = row;
    const startId = 'key' in startIn ? 0 : this.#ids.find(start, startIn, whole);
    const endId = 'key' in endIn ? 0 : this.#ids.find(end, endIn, whole);
    let unknown: [id: string, space: IdSpace] | undefined;
    if (endId === 0 && !('key' in endIn)) unknown = [end, endIn];
    if (startId === 0 && !('key' in startIn)) unknown = [start, startIn];
    if (unknown === undefined) {
      return { type, startId, endId, properties, tag: this.#origins.tag(file, row) };
    }
    if (whole) this.#refuse(file, row, unknown[1].column, this.#ids.explain(...unknown));
    return undefined;
  }

  async #getOrCreateEnds(keyed: readonly [Link, RelationshipRow][]): Promise<void> {
    const nodes: loader.NodeRow<OriginTag>[] = [];
    for (const [{ tag }, { start, startIn, end, endIn }] of keyed) {
      if ('key' in startIn) nodes.push(this.#keyedNode(startIn, start, tag));
      if ('key' in endIn) nodes.push(this.#keyedNode(endIn, end, tag));
    }
    const ids = await this.#loader.addNodes(nodes);
    let next = 0;
    for (const [link] of keyed) {
      link.startId ||= ids[next++] ?? 0;
      link.endId ||= ids[next++] ?? 0;
    }
  }

  #keyedNode(by: NodeKey, value: string, tag: OriginTag | undefined): loader.NodeRow<OriginTag> {
    let form = this.#keyedNodes.get(by);
    if (form === undefined) {
      const start = `{${JSON.stringify(by.key)}:`;
      this.#keyedNodes.set(by, (form = { labels: encodeLabels(by.labels), key: [by.key], start }));
    }
    return { labels: form.labels, key: form.key, properties: `${form.start}${value}}`, tag };
  }

  #refuse(file: string, row: ImportRow, column: string | undefined, reason: string): void {
    this.#bad.add(skippedRow({ file, line: row.line, raw: row.raw }, column, reason));
  }
}
