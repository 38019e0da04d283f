import type { Table } from '../../core/records.js';
import type { Rules } from '../../store/rules.js';
import { storedNow } from '../../store/timestamps.js';

/** Gives new rows the timestamps that are declared for them, all at the time the load began. */
export class Stamps {
  readonly #rules: Rules;
  readonly #table: Table;
  readonly #now = storedNow();
  readonly #declared: boolean;
  #lastName: string | undefined;
  #members = '';

  constructor(rules: Rules, table: Table) {
    this.#rules = rules;
    this.#table = table;
    this.#declared = rules.timestamps(table).length > 0;
  }

  /** @param name The stored labels of a node, or the type of a relationship. */
  apply(name: string, properties: string): string {
    if (!this.#declared) return properties;
    if (name !== this.#lastName) {
      const declared = this.#rules.timestamps(this.#table, name);
      this.#members = declared.map(({ key }) => `${JSON.stringify(key)}:${this.#now}`).join();
      this.#lastName = name;
    }
    if (this.#members === '') return properties;
    // Of a repeated key jsonb keeps the last, so a timestamp that is given wins.
    const rest = properties.slice(properties.indexOf('{') + 1);
    return `{${this.#members}${rest.includes('"') ? ',' : ''}${rest}`;
  }
}
