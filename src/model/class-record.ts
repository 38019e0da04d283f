import type { Table } from '../core/records.js';
import type {
  AssociationOptions,
  Class,
  HookEvent,
  NodeOptions,
  PropertyOptions,
  QueryMethodOptions,
  RelationshipOptions,
  Targets,
} from './options.js';

export interface PropertyRecord {
  readonly type: unknown;
  readonly options: PropertyOptions;
  /** What the compiler emitted as `design:type`, if anything. */
  readonly designType: unknown;
}

export interface AssociationRecord {
  readonly many: boolean;
  readonly targets: Targets;
  readonly options: AssociationOptions;
}

export interface QueryRecord {
  readonly text: string;
  readonly options: QueryMethodOptions;
}

/** What the decorators on one class said, unchecked, and without what it inherits. */
export interface ClassRecord {
  /** Set on the entity base classes. */
  base?: Table;
  model?:
    | { readonly table: 'node'; readonly class: Class; readonly options: NodeOptions }
    | {
        readonly table: 'relationship';
        readonly class: Class;
        readonly options: RelationshipOptions;
      };
  /** Set on a custom repository. */
  repositoryOf?: Class;
  /** On a model: its custom repositories, whose queries `connect()` checks. */
  repositories?: Class[];
  /** The `@Query` methods, by name. */
  queries?: Map<string, QueryRecord>;
  readonly properties: Map<string, PropertyRecord>;
  readonly associations: Map<string, AssociationRecord>;
  readonly hooks: { readonly event: HookEvent; readonly method: string }[];
}

// tsc gives standard decorators their metadata object only if this exists. esbuild and Babel fall
// back on the same registered symbol.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** By constructor, or for standard decorators by their metadata object. Never by name. */
const records = new WeakMap<object, ClassRecord>();

export function recordFor(key: object): ClassRecord {
  let record = records.get(key);
  if (record === undefined) {
    records.set(key, (record = { properties: new Map(), associations: new Map(), hooks: [] }));
  }
  return record;
}

/** Makes a class known by the record that its members' decorators filled. */
export function shareRecord(target: Class, record: ClassRecord): void {
  records.set(target, record);
}

/** The class's own record, if any decorator made one. */
export function ownRecord(target: Class): ClassRecord | undefined {
  const metadata = Object.hasOwn(target, Symbol.metadata) ? target[Symbol.metadata] : null;
  return records.get(target) ?? (metadata ? records.get(metadata) : undefined);
}

/** The records of a class and of all that it extends, the furthest first. */
export function lineage(target: Class): ClassRecord[] {
  const found = new Set<ClassRecord>();
  for (let it: unknown = target; typeof it === 'function'; it = Object.getPrototypeOf(it)) {
    const record = ownRecord(it as Class);
    if (record !== undefined) found.add(record);
  }
  return [...found].reverse();
}
