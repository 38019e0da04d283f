import { domainOf } from '../core/values/domain.js';
import type { Domain } from '../core/values/domain.js';
import { associationsOf, endLabels } from './association-of.js';
import type { Declaration, IndexDeclaration, RelationshipKind } from './declaration.js';
import type { Association, KeyModel, Model, PropertyModel, RelationshipModel } from './model.js';

/** All that a model asks of the stored graph. What it inherits is declared on its ancestor. */
export function declarationsOf(model: Model): Declaration[] {
  const { table, owner } = model;
  const parent = model.table === 'node' ? model.parent : undefined;
  const declarations: Declaration[] = [
    { kind: 'scan', table, owner },
    ...model.keys.map((key) => keyDeclaration(model, key)),
  ];
  for (const { name, key, generated: event } of model.properties.values()) {
    const inherited = parent?.properties.get(name);
    if (event === undefined || event === 'version') continue;
    if (inherited?.generated === event && inherited.key === key) continue;
    declarations.push({ kind: 'timestamp', table, owner, key, event });
  }
  if (model.table === 'node') declarations.push(...associationsOf(model).flatMap(associationRules));
  else if (model.unique) {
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

function associationRules(association: Association): Declaration[] {
  const { owner, link, many, unique, onDelete, ownerStarts } = association;
  const kind = associationKind(association);
  // An `unlink` is recorded too, so that it takes the place of an earlier `cascade`.
  const rules: Declaration[] = [{ kind: 'onDelete', owner: owner.owner, link, action: onDelete }];
  if (!many) rules.push({ kind: 'hasOne', ...kind, side: ownerStarts ? 'start' : 'end' });
  if (unique) rules.push({ kind: 'uniqueLink', ...kind, eitherWay: link.direction === 'both' });
  return rules;
}
