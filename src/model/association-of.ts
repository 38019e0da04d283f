import { quote, show } from '../core/describe.js';
import { DIRECTIONS, reverse, type Direction } from '../core/direction.js';
import { ANY_LABELS, type LabelTest } from '../core/labels.js';
import { ownRecord, type AssociationRecord } from './class-record.js';
import { callLate, checkDecoratorOptions, checkStoredName, modelFault } from './model-fault.js';
import { modelOf } from './model-of.js';
import { isKindOf, labelTestOf, overlap } from './model.js';
import type { Association, Model, NodeModel, RelationshipModel } from './model.js';
import type { Class } from './options.js';

const OPTION_TYPES = {
  type: 'string',
  via: 'function',
  origin: 'string',
  direction: 'string',
  unique: 'boolean',
  onDelete: 'string',
} as const;

/** How an association's relationships run. */
type Route = Pick<Association, 'type' | 'via' | 'ownerStarts'> & { readonly direction: Direction };

const resolved = new WeakMap<NodeModel, Map<string, Association>>();

/** A model's association. Its classes are looked up only now, when all are defined. */
export function associationOf(model: NodeModel, name: string): Association | undefined {
  const record = model.associations.get(name);
  if (record === undefined) return undefined;
  if (model.parent?.associations.get(name) === record) return associationOf(model.parent, name);
  const known = resolved.get(model) ?? new Map<string, Association>();
  if (!known.has(name)) resolved.set(model, known.set(name, resolve(model, name, record)));
  return known.get(name);
}

export function associationsOf(model: NodeModel): Association[] {
  return [...model.associations.keys()].flatMap((name) => associationOf(model, name) ?? []);
}

/** The classes at one end of a relationship class, or `undefined` for any node. */
export function endModels(model: RelationshipModel, end: 'from' | 'to'): NodeModel[] | undefined {
  const targets = model[end];
  return targets && nodeModels(`${model.name}, at its end "${end}",`, targets);
}

export function endLabels(model: RelationshipModel, end: 'from' | 'to'): LabelTest {
  const models = endModels(model, end);
  return models === undefined ? ANY_LABELS : labelTestOf(models);
}

function resolve(owner: NodeModel, name: string, record: AssociationRecord): Association {
  const where = `${owner.name}.${name}`;
  const { many, options } = record;
  checkDecoratorOptions(where, options, OPTION_TYPES);
  const { onDelete = 'unlink' } = options;
  if (!['unlink', 'cascade', 'restrict'].includes(onDelete)) {
    throw modelFault(where, `has the onDelete ${show(onDelete)}. Use unlink, cascade or restrict`);
  }
  const targets = nodeModels(where, record.targets);
  const { direction, ...route } = routeOf(where, owner, targets, record);
  if (!many && direction === 'both') {
    throw modelFault(where, "is a has-one, which cannot have the direction 'both'. Use @HasMany");
  }
  const link = { direction, types: [route.type], labels: labelTestOf(targets) };
  const unique = options.unique === true || (route.via?.unique === true && direction === 'both');
  const association = { name, owner, many, targets, link, unique, onDelete, ...route };
  const inherited = owner.parent && associationOf(owner.parent, name);
  if (inherited !== undefined) checkOverride(association, inherited);
  return association;
}

/** A subclass's nodes have the parent's label too, so the parent's rules go on holding for them. */
function checkOverride(own: Association, inherited: Association): void {
  const differences = {
    type: own.type !== inherited.type,
    direction: own.link.direction !== inherited.link.direction,
    decorator: own.many && !inherited.many,
    onDelete: inherited.onDelete !== 'unlink' && own.onDelete !== inherited.onDelete,
  };
  const [what] = Object.entries(differences).find(([, differs]) => differs) ?? [];
  if (what === undefined) return;
  throw modelFault(
    `${own.owner.name}.${own.name}`,
    `differs in its ${what} from ${inherited.owner.name}.${own.name}, which holds for every ` +
      'subclass. Declare them alike',
  );
}

function routeOf(
  where: string,
  owner: NodeModel,
  targets: readonly NodeModel[],
  { options }: AssociationRecord,
): Route {
  const { type, via, origin, direction } = options;
  if (direction !== undefined && !DIRECTIONS.includes(direction)) {
    throw modelFault(where, `has the direction ${show(direction)}. Use out, in or both`);
  }
  if ([type, via, origin].filter((given) => given !== undefined).length === 1) {
    if (via !== undefined) return routeVia(where, owner, targets, lookUp(where, via), direction);
    if (origin !== undefined) return reversedRoute(where, owner, targets, origin, direction);
    if (type !== undefined) {
      checkStoredName(where, 'type', type);
      return { type, via, direction: direction ?? 'out', ownerStarts: direction !== 'in' };
    }
  }
  throw modelFault(where, 'needs exactly one of the options type, via and origin');
}

function routeVia(
  where: string,
  owner: NodeModel,
  targets: readonly NodeModel[],
  [via]: readonly Model[],
  asked: Direction | undefined,
): Route {
  if (via?.table !== 'relationship') throw modelFault(where, 'needs a @Relationship class as via');
  const fits = (models: readonly NodeModel[], end: 'from' | 'to'): boolean =>
    models.every((model) => endModels(via, end)?.some((it) => isKindOf(model, it)) ?? true);
  const outward = asked !== 'in' && fits([owner], 'from') && fits(targets, 'to');
  const inward = asked !== 'out' && fits([owner], 'to') && fits(targets, 'from');
  if (!outward && !inward) {
    const names = (end: 'from' | 'to'): string =>
      (endModels(via, end) ?? [{ name: 'any node' }]).map(({ name }) => name).join(' or ');
    const ends = `${names('from')} to ${names('to')}`;
    throw modelFault(where, `does not fit ${via.name}, which runs from ${ends}`);
  }
  const direction = asked ?? (outward ? 'out' : 'in');
  return { type: via.owner, via, direction, ownerStarts: outward };
}

function reversedRoute(
  where: string,
  owner: NodeModel,
  targets: readonly NodeModel[],
  origin: string,
  asked: Direction | undefined,
): Route {
  const routes = targets.map((target): Route => {
    const other = `${target.name}.${origin}`;
    if (target.associations.get(origin)?.options.origin !== undefined) {
      const fault = `has the origin ${other}, which has an origin itself. Give one a type`;
      throw modelFault(where, fault);
    }
    const source = associationOf(target, origin);
    if (source === undefined) {
      const names = [...target.associations.keys()].join(', ') || 'none';
      const known = `${target.name}'s associations are: ${names}`;
      throw modelFault(where, `has the origin ${quote(origin)}, but ${known}`);
    }
    if (!overlap(source.targets, [owner])) {
      throw modelFault(where, `has the origin ${other}, which does not lead to ${owner.name}`);
    }
    const { type, via, link, ownerStarts } = source;
    const both = link.direction === 'both' && via === undefined;
    return { type, via, direction: reverse(link.direction), ownerStarts: both || !ownerStarts };
  });
  const [route] = routes;
  const direction = asked ?? route?.direction;
  if (!route || routes.some((it) => it.type !== route.type || it.direction !== direction)) {
    const advice = 'Give it a type instead, or leave its direction out';
    throw modelFault(where, `is not the reverse of its origin ${quote(origin)}. ${advice}`);
  }
  return route;
}

function nodeModels(where: string, targets: () => unknown): NodeModel[] {
  return lookUp(where, targets).map((model) => {
    if (model.table === 'node') return model;
    throw modelFault(where, `leads to ${model.name}, which is not a @Node class`);
  });
}

function lookUp(where: string, late: () => unknown): Model[] {
  const classes = [callLate(where, late)].flat();
  if (classes.length === 0) throw modelFault(where, 'names an empty list. Name at least one class');
  const stranger = classes.findIndex((it) => !ownRecord(Object(it) as Class)?.model);
  if (stranger < 0) return classes.map(modelOf);
  const found: unknown = classes[stranger];
  const name = typeof found === 'function' ? found.name : show(found);
  throw modelFault(
    where,
    `names ${name}, which is no model. Decorate it with @Node or @Relationship`,
  );
}
