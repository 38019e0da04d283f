import { quote } from '../src/core/describe.js';
import { QueryError } from '../src/core/errors.js';
import { GraphRelationship } from '../src/core/graph-relationship.js';
import { passesLabels } from '../src/core/labels.js';
import type { RelationshipRecord, StoredRecord, Table } from '../src/core/records.js';
import { ValueFault } from '../src/core/values/value-fault.js';
import { associationOf } from '../src/model/association-of.js';
import { propertyDomain } from '../src/model/declarations-of.js';
import { isKindOf } from '../src/model/model.js';
import type { Association, Model, NodeModel, PropertyModel } from '../src/model/model.js';
import { checkAllowed, toStored } from '../src/model/property-values.js';
import { untypedVocabulary, type Vocabulary } from '../src/query/filter.js';
import { untypedSubject, type Subject } from '../src/query/operand.js';
import type { Variable } from '../src/query/plan.js';
import type { Column } from '../src/query/predicate.js';
import type { Hydrator } from './hydrator.js';
import type { Mapper } from './mapper.js';

const COLUMNS: Readonly<Record<Table, ReadonlyMap<string, Column>>> = {
  node: new Map([['id', 'id']]),
  relationship: new Map([
    ['id', 'id'],
    ['startId', 'start_id'],
    ['endId', 'end_id'],
  ]),
};

const MOST_LABEL_SETS = 1000;

/** What a chain has at one place: nodes of some classes, or relationships of one type. */
export class Shape implements Vocabulary {
  readonly owner: string;
  readonly table: Table;
  /** None for a relationship type that has no class. */
  readonly models: readonly Model[];
  readonly nodeModels: readonly NodeModel[];
  readonly #mapper: Mapper;
  readonly #byLabels = new Map<string, Hydrator | undefined>();

  /** @param of The classes, or the type of relationships that have none. */
  constructor(mapper: Mapper, of: readonly Model[] | string) {
    this.#mapper = mapper;
    this.models = typeof of === 'string' ? [] : of;
    this.nodeModels = this.models.filter((model) => model.table === 'node');
    this.table = this.nodeModels.length > 0 ? 'node' : 'relationship';
    this.owner = typeof of === 'string' ? of : of.map(({ name }) => name).join('|');
  }

  /** Whether a row is one of these. */
  covers(record: StoredRecord): boolean {
    if ('labels' in record) return this.#hydratorFor(record.labels) !== undefined;
    return this.table === 'relationship' && record.type === (this.models[0]?.owner ?? this.owner);
  }

  /** The object for a row that it covers: a node as the most derived class that fits. */
  wrap(record: StoredRecord): object {
    const [model] = this.models;
    if (model === undefined) {
      return new GraphRelationship(this.#mapper.store, record as RelationshipRecord);
    }
    const derived = 'labels' in record ? this.#hydratorFor(record.labels) : undefined;
    return (derived ?? this.#mapper.hydrator(model)).hydrate(record);
  }

  /** A property that all of the classes have alike. Throws a {@link ValueFault}. */
  property(name: string): PropertyModel {
    const [first, ...rest] = this.models.map((model) => model.properties.get(name));
    const alike = (other: PropertyModel | undefined): boolean =>
      other?.key === first?.key && other?.type === first?.type && other?.array === first?.array;
    if (first !== undefined && rest.every(alike)) return first;
    if (first ?? rest.find(Boolean))
      throw new ValueFault('is not the same in all of those classes');
    throw new ValueFault(unknownProperty(this.models, name));
  }

  subject(name: string, of: Variable): Subject {
    const column = COLUMNS[this.table].get(name);
    if (column !== undefined) return { ...untypedSubject({ of, column }), type: 'integer' };
    if (this.models.length === 0) return untypedVocabulary(this.owner).subject(name, of);
    const property = this.property(name);
    const { key, type, array, generated } = property;
    const { limits } = this.#mapper.store;
    return {
      field:
        generated === 'version'
          ? { of, column: 'version' }
          : { of, key, domain: propertyDomain(property) },
      type,
      array,
      convert(value, exact) {
        const stored = toStored(property, value, limits);
        if (exact) checkAllowed(property, stored);
        return stored;
      },
    };
  }

  /** The names of the associations that all of the classes have. */
  associationNames(): string[] {
    const names = [...(this.nodeModels[0]?.associations.keys() ?? [])];
    return names.filter((name) => this.nodeModels.every((model) => model.associations.has(name)));
  }

  association(name: string): Association {
    const [first, ...rest] = this.nodeModels.map((model) => associationOf(model, name));
    const route = (it: Association | undefined): string => JSON.stringify(it?.link);
    if (first !== undefined && rest.every((other) => route(other) === route(first))) return first;
    const names = this.associationNames().join(', ') || 'none';
    const fault = first
      ? `has ${quote(name)} declared differently in each class`
      : `has no association ${quote(String(name))}. It has: ${names}`;
    throw new QueryError('INVALID_QUERY', `${this.owner} ${fault}.`);
  }

  #hydratorFor(labels: string): Hydrator | undefined {
    const known = this.#byLabels.get(labels);
    if (known !== undefined) return known;
    let best: NodeModel | undefined;
    for (const model of this.#mapper.models) {
      if (model.table !== 'node' || !passesLabels(labels, [model.labels])) continue;
      const wanted = this.nodeModels.some((it) => isKindOf(model, it));
      if (wanted && model.labels.length > (best?.labels.length ?? 0)) best = model;
    }
    if (this.#byLabels.size === MOST_LABEL_SETS) this.#byLabels.clear();
    const hydrator = best && this.#mapper.hydrator(best);
    this.#byLabels.set(labels, hydrator);
    return hydrator;
  }
}

/** Finishes a sentence about a name that is no property. */
export function unknownProperty([model]: readonly Model[], name: string): string {
  if (model?.table === 'node' && model.associations.has(name)) {
    return 'is an association, not a property. Use its add() or set(), or whereHas()';
  }
  if (['id', 'startId', 'endId'].includes(name)) return 'cannot be given here';
  const names = [...(model?.properties.keys() ?? [])].join(', ') || 'none';
  return `is not a declared property. The properties are: ${names}`;
}
