import type { Channel } from './channel.js';
import { KeyTable } from './key-table.js';
import type { NodeRow } from './loader.js';
import type { NewNode } from './rows.js';

/** A table for each combination of labels and key that a load has used. */
export class Keys {
  readonly #channel: Channel;
  readonly #byLabels = new Map<string, Map<string, KeyTable>>();
  #tables: KeyTable[] = [];

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** @param unwritten Nodes of the load that the database will not have when it is asked. */
  tableFor({ labels, key }: NodeRow, unwritten: readonly NewNode[]): KeyTable | undefined {
    if (key === undefined) return undefined;
    const name = key.length === 1 ? (key[0] ?? '') : key.join('\0');
    const found = this.#byLabels.get(labels)?.get(name);
    if (found !== undefined) return found;
    const table = new KeyTable(this.#channel, labels, key);
    for (const node of unwritten) table.add(table.keyOf(node), node.id);
    const siblings = this.#byLabels.get(labels) ?? new Map<string, KeyTable>();
    this.#byLabels.set(labels, siblings.set(name, table));
    this.#tables.push(table);
    return table;
  }

  /** @param known A table that has the node already. */
  add(node: NewNode, known: KeyTable | undefined): void {
    for (const table of this.#tables) if (table !== known) table.add(table.keyOf(node), node.id);
  }

  delete(node: NewNode): void {
    for (const table of this.#tables) table.delete(table.keyOf(node), node.id);
  }

  clear(): void {
    this.#byLabels.clear();
    this.#tables = [];
  }
}
