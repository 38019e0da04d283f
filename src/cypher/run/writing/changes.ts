import type { Store } from '../../../store/store.js';
import { alive } from '../../expressions/access.js';
import { NodeValue, RelationshipValue, type Entity } from '../../values/entities.js';
import { keyOf } from '../../values/key.js';
import type { Value } from '../../values/value.js';
import { noChanges } from '../result.js';
import { KnownEntities } from './known-entities.js';
import { propertyText } from './property-text.js';
import { nothingPending, stillLinked, writePending } from './write-pending.js';

/** The kinds of change that can alter what a pattern or an expression finds. */
export type Effect = `key ${string}` | `label ${string}` | `new ${string}` | 'deletion';

/**
 * What a query changes. Each change shows at once in the entity's value, and waits to be written
 * with all others until something reads the database.
 */
export class Changes {
  readonly counts = noChanges();
  readonly known: KnownEntities;
  /** The kinds of change since someone last cleared it. */
  readonly effects = new Set<Effect>();
  readonly #store: Store;
  #pending = nothingPending();
  #waiting = false;
  #lastId = 0;

  constructor(store: Store) {
    this.#store = store;
    this.known = new KnownEntities(store);
  }

  /** How many entities have been created. */
  get created(): number {
    return -this.#lastId;
  }

  createNode(labels: readonly string[]): NodeValue {
    const node = new NodeValue({ id: --this.#lastId, version: 0, properties: '{}', labels: ':' });
    this.#pending.nodes.push(node);
    this.counts.nodesCreated++;
    this.#note('new node');
    for (const label of labels) this.setLabel(node, label, true);
    return node;
  }

  createRelationship(start: NodeValue, type: string, end: NodeValue): RelationshipValue {
    const [id, startId, endId] = [--this.#lastId, alive(start).id, alive(end).id];
    const record = { id, version: 0, properties: '{}', type, startId, endId };
    const relationship = new RelationshipValue(record);
    this.#pending.links.push({ relationship, start, end });
    this.counts.relationshipsCreated++;
    this.#note(`new :${type}`);
    return relationship;
  }

  /** `null` removes the property. */
  setProperty(entity: Entity, key: string, value: Value): void {
    const { properties } = alive(entity);
    const old = properties.get(key) ?? null;
    if (old !== null || value !== null) this.counts.propertiesSet++;
    if (old === value || (old !== null && keyOf(old, true) === keyOf(value, true))) return;
    const text = value === null ? null : propertyText(entity, key, value, this.#store.limits);
    const { texts } = this.#pending;
    texts.set(entity, (texts.get(entity) ?? new Map<string, string | null>()).set(key, text));
    if (value === null) properties.delete(key);
    else properties.set(key, value);
    this.#note(`key ${key}`);
  }

  setLabel(node: NodeValue, label: string, present: boolean): void {
    const { labels } = alive(node);
    if (labels.has(label) === present) return;
    if (present) labels.add(label);
    else labels.delete(label);
    if (node.id >= 0) this.#pending.relabelled.add(node);
    this.counts[present ? 'labelsAdded' : 'labelsRemoved']++;
    this.#note(`label ${label}`);
  }

  delete(entity: Entity, detach: boolean): void {
    const { doomed } = this.#pending;
    if (entity.deleted && !doomed.has(entity)) return;
    entity.deleted = true;
    doomed.set(entity, detach || doomed.get(entity) === true);
    this.#note('deletion');
  }

  /** Locks the entities that are about to change. One that has changed already is left as it is. */
  lock(entities: readonly Entity[]): Promise<void> {
    const { texts, relabelled } = this.#pending;
    const unchanged = (it: Entity): boolean =>
      !texts.has(it) && !(it.table === 'node' && relabelled.has(it));
    return this.known.lock(entities.filter(unchanged));
  }

  /** A deleted node that still has relationships stays pending: a later clause may delete those. */
  async flush(): Promise<void> {
    if (!this.#waiting) return;
    const pending = this.#pending;
    [this.#pending, this.#waiting] = [nothingPending(), false];
    const linked = await writePending(pending, this.#store, this.known, this.counts);
    for (const node of linked) this.#pending.doomed.set(node, false);
  }

  async finish(): Promise<void> {
    await this.flush();
    const [linked] = this.#pending.doomed.keys();
    if (linked !== undefined) throw stillLinked(linked);
  }

  #note(effect: Effect): void {
    this.#waiting = true;
    this.effects.add(effect);
  }
}
