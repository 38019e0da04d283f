import { isDeepStrictEqual } from 'node:util';
import { domainOf } from '../core/values/domain.js';
import type { Domain } from '../core/values/domain.js';
import { associationsOf, endLabels } from './association-of.js';
import type {
  Declaration,
  IndexDeclaration,
  RelationshipKind,
  SearchDeclaration,
} from './declaration.js';
import { modelFault } from './model-fault.js';
import type { Association, KeyModel, Model, PropertyModel, RelationshipModel } from './model.js';

/** All that a model asks of the stored graph. What it inherits is declared on its ancestor. */
export function declarationsOf(model: Model): Declaration[] {
  const { table, owner } = model;
  const parent = model.table === 'node' ? model.parent : undefined;
  const declarations: Declaration[] = [
    { kind: 'scan', table, owner },
    ...model.keys.map((key) => keyDeclaration(model, key)),
    ...[...model.properties.keys()].flatMap((name) => searchDeclaration(model, name) ?? []),
  ];
  for (const { name, key, generated: event } of model.properties.values()) {
    const inherited = parent?.properties.get(name);
    if (event === undefined || event === 'version') continue;
    if (inherited?.generated === event && inherited.key === key) continue;
    declarations.push({ kind: 'timestamp', table, owner, key, event });
  }
  if (model.table === 'node') {
    const associations = associationsOf(model);
    declarations.push(...associations.flatMap(linkRules), ...deleteRules(associations));
  } else if (model.unique) {
    declarations.push({ kind: 'uniqueLink', ...relationshipKind(model), eitherWay: false });
  }
  return declarations;
}

/** A key holds among all nodes of the furthest ancestor that has it. */
export function keyDeclaration(model: Model, key: KeyModel): IndexDeclaration {
  const identity = ({ unique, properties }: KeyModel): string =>
    JSON.stringify([unique, properties.map((it) => [it.key, propertyDomain(it)])]);
  const parent = model.table === 'node' ? model.parent : undefined;
  if (parent?.keys.some((it) => identity(it) === identity(key))) return keyDeclaration(parent, key);
  const keys = key.properties.map((it) => ({ key: it.key, domain: propertyDomain(it) }));
  return { kind: key.unique ? 'unique' : 'index', table: model.table, owner: model.owner, keys };
}

/** A property is searched among all nodes of the furthest ancestor that has it alike. */
export function searchDeclaration(model: Model, name: string): SearchDeclaration | undefined {
  const property = model.properties.get(name);
  const parent = model.table === 'node' ? model.parent : undefined;
  const inherited = parent && searchDeclaration(parent, name);
  if (property?.search === undefined || isDeepStrictEqual(inherited?.analysis, property.search)) {
    return inherited;
  }
  const { table, owner } = model;
  return { kind: 'search', table, owner, key: property.key, analysis: property.search };
}

export function propertyDomain({ array, type }: PropertyModel): Domain {
  return array ? 'json' : domainOf(type);
}

export function relationshipKind(model: RelationshipModel): RelationshipKind {
  const [startLabels, end] = [endLabels(model, 'from'), endLabels(model, 'to')];
  return { type: model.owner, startLabels, endLabels: end };
}

/** The relationships that an association adds. */
export function associationKind({ type, owner, link, ownerStarts }: Association): RelationshipKind {
  return ownerStarts
    ? { type, startLabels: [owner.labels], endLabels: link.labels }
    : { type, startLabels: link.labels, endLabels: [owner.labels] };
}

/** An `unlink` is recorded too, so that it takes the place of an earlier `cascade`. */
function deleteRules(associations: readonly Association[]): Declaration[] {
  const byLink = new Map<string, Association>();
  for (const association of associations) {
    const { owner, name, link, onDelete } = association;
    const key = JSON.stringify([owner.owner, link]);
    const twin = byLink.get(key);
    if (twin === undefined || twin.onDelete === 'unlink') byLink.set(key, association);
    else if (onDelete !== 'unlink' && onDelete !== twin.onDelete) {
      const fault = `has the same links as ${twin.name}, but another onDelete. Declare them alike`;
      throw modelFault(`${owner.name}.${name}`, fault);
    }
  }
  return [...byLink.values()].map(({ owner, link, onDelete }) => {
    return { kind: 'onDelete', owner: owner.owner, link, action: onDelete };
  });
}

function linkRules(association: Association): Declaration[] {
  const { link, many, unique, ownerStarts } = association;
  const kind = associationKind(association);
  const rules: Declaration[] = [];
  if (!many) rules.push({ kind: 'hasOne', ...kind, side: ownerStarts ? 'start' : 'end' });
  if (unique) rules.push({ kind: 'uniqueLink', ...kind, eitherWay: link.direction === 'both' });
  return rules;
}
