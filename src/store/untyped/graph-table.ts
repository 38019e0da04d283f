import { checkId, checkName, signalOf, type CallOptions } from '../../core/arguments.js';
import { originOf } from '../../core/origin.js';
import { readRecord, readText, type RecordOf, type Table } from '../../core/records.js';
import { idOf, type Reference } from '../../core/reference.js';
import { isEmptyPatch, type Patch } from '../../core/values/patch.js';
import { encodePatch, type PropertyInput } from '../../core/values/properties.js';
import { emptyFilter, readFilter, untypedVocabulary } from '../../query/filter.js';
import type { Operator } from '../../query/operators.js';
import type { Step } from '../../query/plan.js';
import { isVacuous } from '../../query/predicate.js';
import { columnIs, FIRST, limit, recordsOf, scan, where } from '../../query/steps.js';
import { deleteOne } from '../delete.js';
import { notFound } from '../read-records.js';
import type { Store } from '../store.js';
import { updateOne, type LabelChange } from '../update.js';

/** A filter with no model: any key, with a value or an operator. */
export type UntypedFilter = Readonly<Record<string, NonNullable<unknown>>> | Operator<unknown>;

/** What `graph.nodes` and `graph.relationships` have in common. */
export abstract class GraphTable<T> {
  /** @internal */
  protected readonly store: Store;
  readonly #table: Table;

  /** @internal */
  constructor(store: Store, table: Table) {
    this.store = store;
    this.#table = table;
  }

  /** @internal */
  protected abstract wrap(record: RecordOf[Table]): T;

  /** The one with this id. Throws `NotFoundError` if there is none. */
  async get(id: number, options?: CallOptions): Promise<T> {
    const found = await this.#first(this.#byId(checkId(id, 'get()')), signalOf(options, 'get()'));
    if (found === null) throw notFound(this.#table, id);
    return found;
  }

  /** The one with this id, or `null`. */
  async find(id: number, options?: CallOptions): Promise<T | null> {
    return this.#first(this.#byId(checkId(id, 'find()')), signalOf(options, 'find()'));
  }

  /** Of those with this label or type that match the filter, the one with the lowest id. */
  async findBy(name: string, filter: UntypedFilter, options?: CallOptions): Promise<T | null> {
    const signal = signalOf(options, 'findBy()');
    const vocabulary = untypedVocabulary(this.#checked(name));
    const predicate = readFilter(filter, FIRST, vocabulary, this.store.limits);
    if (isVacuous(predicate)) throw emptyFilter('findBy()');
    return this.#first([scan(this.#table, name), where(predicate), limit(1)], signal);
  }

  /** How many there are, in all or with one label or type. */
  async count(name?: string, options?: CallOptions): Promise<number> {
    const steps = [scan(this.#table, name === undefined ? name : this.#checked(name))];
    const signal = signalOf(options, 'count()');
    const [row] = await this.store.run({ steps, result: { kind: 'count' } }, signal);
    return Number(readText(row));
  }

  /** Sets the given properties, removes those given as `null`, and keeps the rest. */
  async update(target: Reference, properties: PropertyInput): Promise<T> {
    return this.change(target, 'update()', encodePatch(this.#table, properties, this.store.limits));
  }

  /** Deletes it, a node with its relationships. Throws `NotFoundError` if it does not exist. */
  async delete(target: Reference): Promise<void> {
    const id = idOf(target, this.#table, this.store, 'delete()');
    const deleted = await deleteOne(this.store, this.#table, this.#byId(id));
    if (!deleted) throw notFound(this.#table, id);
    const origin = originOf(target);
    if (origin === undefined) return;
    origin.deleted = true;
    this.store.database.onRollback(() => (origin.deleted = false));
  }

  /** @internal */
  protected async change(
    target: Reference,
    call: string,
    patch: Patch,
    labels?: LabelChange,
  ): Promise<T> {
    const id = idOf(target, this.#table, this.store, call);
    const relabels = labels !== undefined && labels.add.length + labels.remove.length > 0;
    if (isEmptyPatch(patch) && !relabels) return this.get(id);
    const record = await updateOne(this.store, this.#table, this.#byId(id), patch, labels);
    if (record === undefined) throw notFound(this.#table, id);
    return this.wrap(record);
  }

  #byId(id: number): Step[] {
    return [scan(this.#table), where(columnIs(FIRST, 'id', id))];
  }

  #checked(name: string): string {
    return checkName(name, this.#table === 'node' ? 'A label' : 'A type');
  }

  async #first(steps: readonly Step[], signal?: AbortSignal): Promise<T | null> {
    const [row] = await this.store.run({ steps, result: recordsOf(FIRST) }, signal);
    return row === undefined ? null : this.wrap(readRecord(this.#table, row));
  }
}
