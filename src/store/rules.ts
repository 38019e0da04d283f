import { delimitLabel } from '../core/labels.js';
import type { Table } from '../core/records.js';
import {
  describeDeclaration,
  nameOf,
  searchedKeys,
  type Declaration,
  type HasOneDeclaration,
  type OnDelete,
  type SearchedKey,
  type TimestampDeclaration,
  type UniqueLinkDeclaration,
} from '../model/declaration.js';
import type { DeleteRule } from '../query/plan.js';

export type LinkRule = HasOneDeclaration | UniqueLinkDeclaration;

/** What the models declare and what the catalog records, arranged for the writers. */
export class Rules {
  /** By name. */
  readonly declared: ReadonlyMap<string, Declaration>;
  /** Grows each time that the catalog is read. */
  revision = 0;
  #all: ReadonlyMap<string, Declaration> = new Map();
  #usable: ReadonlyMap<string, boolean> = new Map();
  #timestamps: TimestampDeclaration[] = [];
  #searched: SearchedKey[] = [];
  #onDelete: Record<OnDelete, DeleteRule[]> = { unlink: [], cascade: [], restrict: [] };
  readonly #linkRules = new Map<string, LinkRule[]>();

  constructor(declarations: readonly Declaration[]) {
    this.declared = new Map(declarations.map((it) => [nameOf(it), it]));
    for (const it of this.declared.values()) {
      if (it.kind !== 'hasOne' && it.kind !== 'uniqueLink') continue;
      this.#linkRules.set(it.type, [...this.onLinks(it.type), it]);
    }
    this.adopt(new Map(), new Map());
  }

  /**
   * Takes in the catalog. Where it and the models differ on one rule, the models hold.
   *
   * @param usable By name, whether an index is whole, as one whose build was cut short is not.
   */
  adopt(catalog: ReadonlyMap<string, Declaration>, usable: ReadonlyMap<string, boolean>): void {
    this.revision++;
    this.#usable = usable;
    this.#all = new Map([...catalog, ...this.declared]);
    const all = [...this.#all.values()];
    this.#timestamps = all.filter((it) => it.kind === 'timestamp');
    this.#searched = all.flatMap(searchedKeys);
    this.#onDelete = { unlink: [], cascade: [], restrict: [] };
    for (const it of all) {
      if (it.kind === 'onDelete')
        this.#onDelete[it.action].push({ owner: it.owner, link: it.link });
    }
  }

  /** The indexes and rules that `migrate()` had built when the catalog was last read, by name. */
  built(): Map<string, Declaration> {
    return new Map([...this.#all].filter(([name]) => this.#usable.get(name) === true));
  }

  /** Whether `migrate()` had built this when the catalog was last read. */
  isBuilt(declaration: Declaration): boolean {
    return this.#usable.get(nameOf(declaration)) === true;
  }

  /**
   * The rules by which a new link replaces or merges with an old one. Only the models' count: one
   * that is merely left in the catalog makes the write fail instead, and so loses nothing.
   */
  onLinks(type: string): readonly LinkRule[] {
    return this.#linkRules.get(type) ?? [];
  }

  onDelete(action: 'cascade' | 'restrict'): readonly DeleteRule[] {
    return this.#onDelete[action];
  }

  /** @param name The stored labels of a node, or the type of a relationship. Left out: any. */
  timestamps(table: Table, name?: string): TimestampDeclaration[] {
    return this.#timestamps.filter((it) => concerns(it, table, name));
  }

  /** The keys that searches cover. `name` is as for {@link timestamps}. */
  searched(table: Table, name?: string): SearchedKey[] {
    return this.#searched.filter((it) => concerns(it, table, name));
  }

  /** Takes in one entry of the catalog, and gives the one that it replaces. */
  replace(name: string, declaration: Declaration | undefined): Declaration | undefined {
    const catalog = new Map(this.#all);
    const before = catalog.get(name);
    if (declaration === undefined) catalog.delete(name);
    else catalog.set(name, declaration);
    this.adopt(catalog, this.#usable);
    return before;
  }

  /** The rule that an index enforces. Citus adds a shard's number, and hashes a long name's end. */
  behind(index: string): Declaration | undefined {
    const named = this.#all.get(index) ?? this.#all.get(index.replace(/_\d+$/, ''));
    const [, start] = /^(.{40,})_[0-9a-f]{8}_\d+$/.exec(index) ?? [];
    return named ?? [...this.#all].find(([name]) => start && name.startsWith(start))?.[1];
  }

  ruleOf(index: string): { description: string; properties: string[] } | undefined {
    const it = this.behind(index);
    const properties = it && 'keys' in it ? it.keys.map(({ key }) => key) : [];
    return it && { description: describeDeclaration(it), properties };
  }
}

function concerns(rule: { table: Table; owner?: string }, table: Table, name?: string): boolean {
  if (rule.table !== table) return false;
  if (name === undefined || rule.owner === undefined) return true;
  return table === 'node' ? name.includes(delimitLabel(rule.owner)) : name === rule.owner;
}
