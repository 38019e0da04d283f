import { types } from 'node:util';
import { quote, show } from '../core/describe.js';
import { ModelError } from '../core/errors.js';
import { lineage, ownRecord, type ClassRecord } from './class-record.js';
import { checkDecoratorOptions, checkStoredName, modelFault } from './model-fault.js';
import type { KeyModel, Model, NodeModel, PropertyModel, RelationshipModel } from './model.js';
import type { Class, HookEvent, KeyOptions } from './options.js';
import { propertyModel } from './property-model.js';

const RESERVED = ['id', 'startId', 'endId', 'toJSON', 'constructor', '__proto__'];
const KEY_OPTIONS = { uniqueKeys: 'object', indexes: 'object' } as const;
const RELATIONSHIP_OPTIONS = {
  type: 'string',
  from: 'function',
  to: 'function',
  unique: 'boolean',
  ...KEY_OPTIONS,
} as const;

type Decorated = NonNullable<ClassRecord['model']>;

const models = new WeakMap<Decorated, Model>();

/** The model of a decorated class. Throws `ModelError` if it is declared wrongly. */
export function modelOf(target: unknown): Model {
  if (typeof target !== 'function') {
    throw new ModelError(
      `A model must be a class, not ${show(target)}. Check that it is exported and imported.`,
    );
  }
  const decorated = ownRecord(target as Class)?.model;
  if (decorated === undefined) {
    throw modelFault(target.name, 'is not a model. Decorate it with @Node() or @Relationship()');
  }
  let model = models.get(decorated);
  if (model === undefined) models.set(decorated, (model = build(decorated)));
  return model;
}

function build(decorated: Decorated): Model {
  const { table, class: target } = decorated;
  const { name } = target;
  const records = lineage(target);
  if (records.findLast(({ base }) => base !== undefined)?.base !== table) {
    const kind = table === 'node' ? 'Node' : 'Relationship';
    throw modelFault(name, `must extend ${kind}Entity, or ${kind}Mixin(Base)`);
  }
  const known =
    table === 'node' ? { label: 'string' as const, ...KEY_OPTIONS } : RELATIONSHIP_OPTIONS;
  checkDecoratorOptions(name, decorated.options, known);
  const associations = new Map(records.flatMap((record) => [...record.associations]));
  const properties = propertiesOf(target, records, [...associations.keys()]);
  const version = [...properties.values()].find(({ generated }) => generated === 'version');
  const keys = keysOf(name, records, properties);
  const common = {
    class: target,
    name,
    properties,
    version,
    keys,
    hooks: hooksOf(target, records),
  };
  const ancestor = records.slice(0, -1).findLast(({ model }) => model !== undefined)?.model;
  const inherited = ancestor && modelOf(ancestor.class);
  if (decorated.table === 'relationship') {
    const [association] = associations.keys();
    if (association !== undefined) {
      throw modelFault(`${name}.${association}`, 'is an association, which only a node can have');
    }
    // The ancestor extends the same base, so it is a relationship too.
    const base = inherited as RelationshipModel | undefined;
    const { type = name, from = base?.from, to = base?.to } = decorated.options;
    const unique = decorated.options.unique ?? base?.unique ?? false;
    const owner = checkStoredName(name, 'type', type);
    return { ...common, table: 'relationship', owner, from, to, unique };
  }
  const owner = checkStoredName(name, 'label', decorated.options.label ?? name);
  // The ancestor extends the same base, so it is a node too.
  const parent = inherited as NodeModel | undefined;
  if (parent !== undefined) checkOverrides(name, properties, parent);
  const labels = [...(parent?.labels ?? []), owner];
  return { ...common, table: 'node', owner, parent, labels, associations };
}

/** A query for the parent reads every subclass's rows by the parent's keys and types. */
function checkOverrides(name: string, properties: Model['properties'], parent: NodeModel): void {
  for (const { name: member, key, type, array } of parent.properties.values()) {
    const own = properties.get(member);
    if (own?.key === key && own.type === type && own.array === array) continue;
    throw modelFault(
      `${name}.${member}`,
      `differs in type or stored key from ${parent.name}.${member}. Declare them alike`,
    );
  }
}

function propertiesOf(
  target: Class,
  records: readonly ClassRecord[],
  associations: readonly string[],
): Map<string, PropertyModel> {
  const declared = new Map(records.flatMap((record) => [...record.properties]));
  const fault = (member: string, text: string): ModelError =>
    modelFault(`${target.name}.${member}`, text);
  for (const member of [...declared.keys(), ...associations]) {
    if (RESERVED.includes(member)) throw fault(member, 'has a reserved name. Rename it');
  }
  for (const member of associations) {
    if (declared.has(member)) throw fault(member, 'is a property and an association. Keep one');
    if (member === 'then') throw fault(member, 'would make await take it for a promise. Rename it');
  }
  const properties = new Map<string, PropertyModel>();
  const byKey = new Map<string, string>();
  for (const [member, record] of declared) {
    const property = propertyModel(target, member, record);
    const slot =
      property.generated === 'version' ? 'the version' : `the key ${quote(property.key)}`;
    const rival = byKey.get(slot);
    if (rival !== undefined) throw fault(member, `shares ${slot} with ${rival}. Keep one`);
    byKey.set(slot, member);
    properties.set(member, property);
  }
  return properties;
}

function keysOf(
  name: string,
  records: readonly ClassRecord[],
  properties: ReadonlyMap<string, PropertyModel>,
): KeyModel[] {
  const key = (unique: boolean, members: unknown): KeyModel => {
    if (!Array.isArray(members) || members.length === 0) {
      throw modelFault(name, "needs lists of property names as its keys, as in [['a', 'b']]");
    }
    const parts = members.map((member: string) => {
      const property = properties.get(member);
      if (property !== undefined && property.generated !== 'version') return property;
      throw modelFault(name, `has a key with ${show(member)}, which is not a stored property`);
    });
    return { unique, properties: parts };
  };
  const lists = (given: unknown): unknown[] =>
    Array.isArray(given) ? given : given ? [given] : [];
  return records.flatMap((record) => {
    const { uniqueKeys, indexes }: KeyOptions = record.model?.options ?? {};
    return [
      ...[...record.properties]
        .filter(([, { options }]) => options.unique === true || options.index === true)
        .map(([member, { options }]) => key(options.unique === true, [member])),
      ...lists(uniqueKeys).map((members) => key(true, members)),
      ...lists(indexes).map((members) => key(false, members)),
    ];
  });
}

function hooksOf(target: Class, records: readonly ClassRecord[]): Map<HookEvent, string[]> {
  const hooks = new Map<HookEvent, string[]>();
  for (const { event, method } of records.flatMap((record) => record.hooks)) {
    const where = `${target.name}.${method}`;
    const hook: unknown = Reflect.get(target.prototype as object, method);
    if (typeof hook !== 'function') throw modelFault(where, 'is a hook, and so must be a method');
    if (event === 'afterLoad' && types.isAsyncFunction(hook)) {
      throw modelFault(where, 'is async, but @AfterLoad is never awaited. Make it synchronous');
    }
    hooks.set(event, [...new Set([...(hooks.get(event) ?? []), method])]);
  }
  return hooks;
}
