import { sql } from 'kysely';
import { decodeLabels, delimitLabel } from '../../core/labels.js';
import { readId, readText, type Row } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { IndexDeclaration, IndexedKey } from '../../model/declaration.js';
import {
  all,
  argument,
  comparable,
  hasLabels,
  literal,
  outputs,
} from '../../query/compile/expressions.js';
import { jsonList } from '../../store/batches.js';
import type { Channel } from './channel.js';
import { KeyMap } from './key-map.js';
import { domainOfPart, joinParts, keyParts } from './key-text.js';
import type { NodeRow } from './loader.js';

/** Costs, in the time that reading one more key takes when all are read. */
const FIRST_ALLOWANCE = 1000;
const STATEMENT_COST = 100;
const PROBE_COST = 3;
/** With no index, each look-up reads the whole table. */
const MOST_SCANS = 2;
const FETCH_SIZE = sql.lit(20_000);

/**
 * The ids of the nodes that have some labels, by the values of some keys. It asks the database for
 * single keys until that has cost as much as reading them all would, and then reads them all.
 */
export class KeyTable {
  /** Whether a key that is not here is known not to be stored. */
  complete = false;
  /** 0 for a node that was skipped. */
  readonly #ids = new KeyMap();
  readonly #channel: Channel;
  readonly #labels: readonly string[];
  readonly #delimited: readonly string[];
  readonly #keys: readonly string[];
  readonly #indexes: readonly IndexDeclaration[];
  #spent = FIRST_ALLOWANCE;
  #countAt = FIRST_ALLOWANCE;
  #scans = 0;

  constructor(channel: Channel, labels: string, keys: readonly string[]) {
    this.#channel = channel;
    this.#labels = decodeLabels(labels);
    this.#delimited = this.#labels.map(delimitLabel);
    this.#keys = keys;
    this.#indexes = [...channel.store.rules.built().values()].flatMap((it) =>
      'keys' in it && it.table === 'node' && this.#labels.includes(it.owner) ? [it] : [],
    );
  }

  /** The key of a node, if it belongs in this table. */
  keyOf({ labels, properties }: NodeRow): string | undefined {
    if (!this.#delimited.every((label) => labels.includes(label))) return undefined;
    const parts = keyParts(properties, this.#keys);
    return parts && joinParts(parts);
  }

  get(key: string | undefined): number | undefined {
    return key === undefined ? undefined : this.#ids.get(key) || undefined;
  }

  /** The first node with a key keeps it. */
  add(key: string | undefined, id: number): void {
    if (key !== undefined && !this.#ids.get(key)) this.#ids.set(key, id);
  }

  delete(key: string | undefined, id: number): void {
    if (key !== undefined && this.#ids.get(key) === id) this.#ids.set(key, 0);
  }

  /**
   * Takes in the stored nodes, if any, that have the keys of these rows.
   *
   * @param onlyOwn Whether the graph holds nothing but this load's rows.
   */
  async fetch(rows: readonly NodeRow[], onlyOwn: boolean): Promise<void> {
    if (onlyOwn || this.#scans >= MOST_SCANS || (await this.#isCheaperWhole())) {
      return this.#readAll();
    }
    const byDomains = new Map<string, { keys: IndexedKey[]; wanted: string[] }>();
    for (const { properties } of rows) {
      const keys = this.#comparedAs(keyParts(properties, this.#keys) ?? []);
      const name = keys.map(({ domain }) => domain).join();
      const group = byDomains.get(name) ?? { keys, wanted: [] };
      byDomains.set(name, group);
      group.wanted.push(properties);
    }
    for (const { keys, wanted } of byDomains.values()) {
      if (keys.length > 0) await this.#lookUp(keys, wanted);
    }
  }

  /** The count stops at what has been spent, and is repeated only once that has doubled. */
  async #isCheaperWhole(): Promise<boolean> {
    if (this.#spent < this.#countAt) return false;
    this.#countAt = 2 * this.#spent;
    const [row] = await this.#channel.run(sql`select count(*)::text
      from (select from ${this.#source()} limit ${sql.lit(this.#spent)}) sample`);
    return Number(readText(row)) < this.#spent;
  }

  async #readAll(): Promise<void> {
    const channel = this.#channel;
    await channel.run(sql`declare kithgraph_keys no scroll cursor for
      select ${outputs([sql`t.id`, this.#values()])} from ${this.#source()}`);
    for (;;) {
      const rows = await channel.run(sql`fetch ${FETCH_SIZE} from kithgraph_keys`);
      if (rows.length === 0) break;
      this.#takeIn(rows);
    }
    await channel.run(sql`close kithgraph_keys`);
    this.complete = true;
  }

  async #lookUp(keys: readonly IndexedKey[], wanted: readonly string[]): Promise<void> {
    const name = `ids by ${JSON.stringify([this.#labels, keys])}`;
    const rows = await this.#channel.runTemplate(name, [jsonList(wanted)], () => {
      const tests = keys.map(({ key, domain }) => {
        const given = comparable(sql`input.properties`, key, domain);
        return sql`${comparable(sql`t.properties`, key, domain)} = ${given}`;
      });
      return sql`select ${outputs([sql`min(t.id)`, this.#values()])}
        from jsonb_array_elements(${argument(0, 'jsonb')}) input(properties), ${this.#source()}
        and ${all(tests)} group by 2`;
    });
    this.#takeIn(rows);
    this.#spent += STATEMENT_COST + PROBE_COST * wanted.length;
    if (!this.#isIndexed(keys)) this.#scans++;
  }

  /** Among stored nodes that share a key, the oldest wins, in whatever order they are read. */
  #takeIn(rows: readonly Row[]): void {
    for (const row of rows) {
      const parts = keyParts(readText(row, 1), this.#keys);
      if (parts === undefined) continue;
      const [key, id] = [joinParts(parts), readId(row[0])];
      if (id < (this.get(key) ?? Infinity)) this.#ids.set(key, id);
    }
  }

  #comparedAs(parts: readonly string[]): IndexedKey[] {
    return parts.map((part, at) => ({ key: this.#keys[at] ?? '', domain: domainOfPart(part) }));
  }

  #isIndexed(keys: readonly IndexedKey[]): boolean {
    return this.#indexes.some(({ kind, keys: [first, second] }) => {
      // Such an index is a GIN, which does not serve equality.
      if (kind === 'index' && first?.domain === 'json' && second === undefined) return false;
      return keys.some(({ key, domain }) => key === first?.key && domain === first.domain);
    });
  }

  #source(): Sql {
    const labelled = all(hasLabels(sql`t.labels`, [this.#labels]));
    return sql`${this.#channel.store.table('node')} t where ${labelled}`;
  }

  #values(): Sql {
    const pairs = this.#keys.map((key) => sql`${literal(key)}, t.properties -> ${literal(key)}`);
    return sql`jsonb_build_object(${sql.join(pairs)})`;
  }
}
