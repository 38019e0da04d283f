import { show } from '../core/describe.js';
import { PROPERTY_TYPES, type PropertyType } from '../core/values/value-types.js';
import type { PropertyRecord } from './class-record.js';
import { checkDecoratorOptions, checkStoredName, modelFault } from './model-fault.js';
import type { PropertyModel } from './model.js';
import type { Class, PropertyOptions } from './options.js';
import { declaredType } from './transforms.js';

const OPTION_TYPES = {
  nullable: 'boolean',
  default: 'any',
  array: 'boolean',
  enum: 'object',
  unique: 'boolean',
  index: 'boolean',
  name: 'string',
  transformer: 'object',
  class: 'function',
  version: 'boolean',
  timestamp: 'string',
} as const;

const DESIGN_TYPES = new Map<unknown, PropertyType>([
  [String, 'string'],
  [Number, 'float'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Date, 'date'],
]);

export function propertyModel(target: Class, name: string, record: PropertyRecord): PropertyModel {
  const where = `${target.name}.${name}`;
  const { options } = record;
  checkDecoratorOptions(where, options, OPTION_TYPES);
  const allowed = options.enum && new Set(enumValues(options.enum));
  const type = typeOf(where, record, allowed);
  const fault = contradiction(type, options, allowed);
  if (fault !== undefined) throw modelFault(where, fault);
  const valueClass =
    type === 'json' ? (options.class ?? declaredType(target, name))?.() : undefined;
  if (options.class !== undefined && typeof valueClass !== 'function') {
    throw modelFault(where, `names ${show(valueClass)} as its class`);
  }
  const given = options.default;
  return {
    name,
    key: checkStoredName(where, 'stored key', options.name ?? name),
    type,
    array: options.array === true,
    nullable: options.nullable === true,
    makeDefault:
      typeof given === 'function' || given === undefined
        ? (given as (() => unknown) | undefined)
        : () => (typeof given === 'object' ? structuredClone(given) : given),
    allowed,
    transformer: options.transformer,
    valueClass: typeof valueClass === 'function' ? (valueClass as Class) : undefined,
    generated: options.version ? 'version' : options.timestamp,
  };
}

function typeOf(where: string, record: PropertyRecord, allowed?: Set<unknown>): PropertyType {
  const { type, options, designType } = record;
  const choices = PROPERTY_TYPES.join(', ');
  if (type !== undefined) {
    const known = PROPERTY_TYPES.find((candidate) => candidate === type);
    if (known !== undefined) return known;
    throw modelFault(where, `has the unknown type ${show(type)}. The types are ${choices}`);
  }
  if (options.version) return 'integer';
  if (options.timestamp) return 'date';
  if (options.class) return 'json';
  if (allowed) return [...allowed].every(Number.isInteger) ? 'integer' : 'string';
  // A transformer's stored type has nothing to do with the field's.
  const emitted = options.transformer ? undefined : DESIGN_TYPES.get(designType);
  if (emitted !== undefined) return emitted;
  throw modelFault(
    where,
    `has a type that cannot be told from the class. Name it, as in @Property('string'). ` +
      `The types are ${choices}`,
  );
}

function contradiction(
  type: PropertyType,
  options: PropertyOptions,
  allowed: Set<unknown> | undefined,
): string | undefined {
  const { transformer, timestamp, version } = options;
  const has = (...names: (keyof PropertyOptions)[]): string | undefined =>
    names.find((name) => options[name] !== undefined && options[name] !== false);
  if (
    transformer &&
    (typeof transformer.to !== 'function' || typeof transformer.from !== 'function')
  ) {
    return 'has a transformer without both of the functions to and from';
  }
  if (options.class && type !== 'json') return 'has a class, which only a json property can have';
  if (options.default === null && !options.nullable) return 'defaults to null, but is not nullable';
  if (allowed) {
    const kind =
      type === 'string' ? 'string' : type === 'integer' || type === 'float' ? 'number' : '';
    const fits = allowed.size > 0 && [...allowed].every((value) => typeof value === kind);
    if (!fits) return `has an enum that is empty, or whose values are not of the type ${type}`;
  }
  if (version) {
    const extra = has('timestamp', 'array', 'default', 'transformer', 'unique', 'index', 'name');
    if (type !== 'integer') return 'is a version, and so must be an integer';
    if (extra) return `is a version, and so cannot have the option ${extra}`;
  }
  if (timestamp !== undefined) {
    const extra = has('array', 'default', 'transformer');
    if (!['created', 'updated'].includes(timestamp))
      return 'needs created or updated as its timestamp';
    if (type !== 'date') return 'is a timestamp, and so must be a date';
    if (extra) return `is a timestamp, and so cannot have the option ${extra}`;
  }
  return undefined;
}

/** A numeric TypeScript enum also maps each number back to its name, which is no value. */
function enumValues(source: NonNullable<PropertyOptions['enum']>): unknown[] {
  if (Array.isArray(source)) return source;
  const members = source as Record<string, string | number>;
  return Object.entries(members)
    .filter(([key, value]) => typeof members[value] !== 'number' || `${members[value]}` !== key)
    .map(([, value]) => value);
}
