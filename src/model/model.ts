import type { Analysis } from '../core/analysis.js';
import type { LabelTest } from '../core/labels.js';
import type { Link } from '../core/link.js';
import type { PropertyType } from '../core/values/value-types.js';
import type { AssociationRecord } from './class-record.js';
import type { OnDelete } from './declaration.js';
import type { Class, HookEvent, Targets, Transformer } from './options.js';
import type { ValueType } from './value-objects.js';

export interface PropertyModel {
  readonly name: string;
  /** The stored key. */
  readonly key: string;
  readonly type: PropertyType;
  readonly array: boolean;
  readonly nullable: boolean;
  readonly makeDefault: (() => unknown) | undefined;
  readonly allowed: ReadonlySet<unknown> | undefined;
  readonly transformer: Transformer<unknown, unknown> | undefined;
  readonly valueType: ValueType | undefined;
  readonly search: Analysis | undefined;
  /** What fills it, where the caller does not. A version lives in its own column. */
  readonly generated: 'version' | 'created' | 'updated' | undefined;
}

export interface KeyModel {
  readonly unique: boolean;
  readonly properties: readonly PropertyModel[];
}

interface ModelBase {
  readonly class: Class;
  readonly name: string;
  /** The class's own label, or the relationship type. */
  readonly owner: string;
  readonly properties: ReadonlyMap<string, PropertyModel>;
  readonly version: PropertyModel | undefined;
  readonly keys: readonly KeyModel[];
  /** The names of the methods to call, the furthest ancestor's first. */
  readonly hooks: ReadonlyMap<HookEvent, readonly string[]>;
}

export interface NodeModel extends ModelBase {
  readonly table: 'node';
  readonly parent: NodeModel | undefined;
  /** The labels of its ancestors, and its own last. */
  readonly labels: readonly string[];
  readonly associations: ReadonlyMap<string, AssociationRecord>;
}

export interface RelationshipModel extends ModelBase {
  readonly table: 'relationship';
  readonly from: Targets | undefined;
  readonly to: Targets | undefined;
  readonly unique: boolean;
}

/** A decorated class, checked, with all that it inherits. It belongs to no one graph. */
export type Model = NodeModel | RelationshipModel;

export interface Association {
  readonly name: string;
  /** The furthest ancestor that has it. */
  readonly owner: NodeModel;
  readonly many: boolean;
  readonly targets: readonly NodeModel[];
  readonly type: string;
  readonly via: RelationshipModel | undefined;
  readonly link: Link;
  /** Whether the owner is the start of a relationship that it adds. */
  readonly ownerStarts: boolean;
  /** Whether this side asks for one link per pair. */
  readonly unique: boolean;
  readonly onDelete: OnDelete;
}

export function labelTestOf(models: readonly NodeModel[]): LabelTest {
  return models.map(({ labels }) => labels);
}

/** Whether every `model` is also an `ancestor`. */
export function isKindOf(model: NodeModel, ancestor: NodeModel): boolean {
  return model === ancestor || (model.parent !== undefined && isKindOf(model.parent, ancestor));
}

/** Whether some node could be of a class from each list. */
export function overlap(some: readonly NodeModel[], others: readonly NodeModel[]): boolean {
  return some.some((a) => others.some((b) => isKindOf(a, b) || isKindOf(b, a)));
}
