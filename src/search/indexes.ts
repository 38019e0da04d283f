import { checkChoice, checkName, invalidArgument } from '../core/arguments.js';
import type { GraphNode } from '../core/graph-node.js';
import type { GraphRelationship } from '../core/graph-relationship.js';
import { TABLES, type Table } from '../core/records.js';
import { autoIndexName } from '../model/declaration.js';
import type { Store } from '../store/store.js';
import { readAutomatic, setAutomatic, type AutomaticOptions } from './automatic.js';
import { Caches } from './caches.js';
import { GraphIndex, type IndexContext } from './graph-index.js';
import type { NodeIndex, RelationshipIndex } from './graph-index.js';
import { checkAgreement, configOf, type IndexOptions } from './index-options.js';
import type { IndexProvider } from './provider.js';
import { Providers } from './providers.js';
import { ensureIndex, readIndexes, type IndexRecord } from './storage/index-records.js';

type Kind = 'node' | 'relationship';
type IndexOf<K extends Kind> = GraphIndex<K extends 'node' ? GraphNode : GraphRelationship>;

/** The named indexes of a graph. Those of nodes and those of relationships have names apart. */
export class Indexes {
  readonly #context: IndexContext;

  /** @internal */
  constructor(store: Store) {
    this.#context = { store, caches: new Caches(store), providers: new Providers(store) };
  }

  /** The index of nodes with this name. If there is none, it is made in the current transaction. */
  forNodes(name: string, options?: IndexOptions): Promise<NodeIndex> {
    return this.#open('node', name, options, 'forNodes()');
  }

  /** The same for relationships. */
  forRelationships(name: string, options?: IndexOptions): Promise<RelationshipIndex> {
    return this.#open('relationship', name, options, 'forRelationships()');
  }

  /** The index with this name, or `null`. */
  async find<K extends Kind>(kind: K, name: string): Promise<IndexOf<K> | null> {
    const [record] = await readIndexes(this.#context.store, checkKind(kind), checkIndexName(name));
    return record === undefined ? null : this.#handle(record);
  }

  /** Every index of nodes or of relationships, by name. */
  async list<K extends Kind>(kind: K): Promise<IndexOf<K>[]> {
    const records = await readIndexes(this.#context.store, checkKind(kind));
    return records.map((record) => this.#handle(record));
  }

  /** Whether the automatic index is on, and the keys that it follows. */
  async automatic(kind: Kind): Promise<{ enabled: boolean; keys: string[] }> {
    return readAutomatic(this.#context.store, checkKind(kind));
  }

  /**
   * Has `node_auto_index` or `relationship_auto_index` follow some properties, fills in what is
   * stored, and gives the index. Other processes obey it once they connect or migrate.
   */
  async setAutomatic<K extends Kind>(kind: K, options?: AutomaticOptions): Promise<IndexOf<K>> {
    return this.#handle(await setAutomatic(this.#context.store, checkKind(kind), options));
  }

  /** Lets indexes name this provider. Each process that writes or queries them must call it. */
  register(name: string, provider: IndexProvider): void {
    this.#context.providers.register(name, provider);
  }

  /** @internal */
  close(): void {
    this.#context.caches.close();
  }

  async #open<K extends Kind>(
    kind: K,
    name: string,
    options: IndexOptions | undefined,
    call: string,
  ): Promise<IndexOf<K>> {
    const { store, providers } = this.#context;
    const config = configOf(options, call);
    if (providers.named(config.provider) && name === autoIndexName(kind)) {
      throw invalidArgument(`${name} is kept by the graph itself, and cannot have a provider.`);
    }
    const record = await ensureIndex(store, kind, checkIndexName(name), config);
    checkAgreement(record, options);
    return this.#handle(record);
  }

  #handle<K extends Kind>(record: IndexRecord): IndexOf<K> {
    return new GraphIndex(this.#context, record);
  }
}

function checkKind(kind: unknown): Table {
  return checkChoice(kind, TABLES, 'The kind of an index');
}

function checkIndexName(name: string): string {
  return checkName(name, "An index's name");
}
