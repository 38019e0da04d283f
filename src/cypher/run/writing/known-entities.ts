import type { NodeRecord, RelationshipRecord, StoredRecord, Table } from '../../../core/records.js';
import { lockRecords } from '../../../store/lock-records.js';
import { findRecords } from '../../../store/read-records.js';
import type { Store } from '../../../store/store.js';
import { NodeValue, RelationshipValue, type Entity } from '../../values/entities.js';

type Read = (store: Store, table: Table, ids: number[]) => Promise<Map<number, StoredRecord>>;

/** One value for each row that a writing query has met, so that every variable sees a change. */
export class KnownEntities {
  readonly nodes = new Map<number, NodeValue>();
  readonly relationships = new Map<number, RelationshipValue>();
  readonly #store: Store;
  readonly #locked = new Set<Entity>();

  constructor(store: Store) {
    this.#store = store;
  }

  node(record: NodeRecord): NodeValue {
    return this.#meet(this.nodes.get(record.id) ?? new NodeValue(record), record);
  }

  relationship(record: RelationshipRecord): RelationshipValue {
    return this.#meet(this.relationships.get(record.id) ?? new RelationshipValue(record), record);
  }

  /** Takes in the row that this query wrote for an entity, and so holds the lock of. */
  written(entity: Entity, record: StoredRecord): void {
    adopt(entity, record);
    this.#locked.add(this.#meet(entity, record));
  }

  /** Locks entities, and reads them anew, so that a change builds on what is stored now. */
  async lock(entities: readonly Entity[]): Promise<void> {
    // A transaction has the embedded engine to itself.
    if (this.#store.database.embedded) return;
    const open = new Set(entities.filter((it) => it.id >= 0 && !this.#locked.has(it)));
    await this.#refresh([...open], lockRecords);
    for (const entity of open) this.#locked.add(entity);
  }

  /** Reads all anew. No change may be waiting. */
  reload(): Promise<void> {
    return this.#refresh([...this.nodes.values(), ...this.relationships.values()], findRecords);
  }

  async #refresh(entities: readonly Entity[], read: Read): Promise<void> {
    for (const table of ['node', 'relationship'] as const) {
      const some = entities.filter((it) => it.table === table && !it.deleted);
      if (some.length === 0) continue;
      const records = await read(
        this.#store,
        table,
        some.map(({ id }) => id),
      );
      for (const entity of some) {
        const record = records.get(entity.id);
        if (record === undefined) entity.deleted = true;
        else adopt(entity, record);
      }
    }
  }

  #meet<E extends Entity>(entity: E, record: StoredRecord): E {
    if (record.version > entity.record.version) adopt(entity, record);
    if (entity instanceof NodeValue) this.nodes.set(entity.id, entity);
    else this.relationships.set(entity.id, entity);
    return entity;
  }
}

/** The record was read by the entity's id from the entity's table. */
function adopt(entity: Entity, record: StoredRecord): void {
  entity.adopt(record as NodeRecord & RelationshipRecord);
}
