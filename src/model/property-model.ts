import { resolveAnalysis, type Analysis } from '../core/analysis.js';
import { show } from '../core/describe.js';
import { DEFAULT_LIMITS } from '../core/limits.js';
import { ValueFault } from '../core/values/value-fault.js';
import { PROPERTY_TYPES, type PropertyType } from '../core/values/value-types.js';
import type { PropertyRecord } from './class-record.js';
import { callLate, checkDecoratorOptions, checkStoredName, modelFault } from './model-fault.js';
import type { PropertyModel } from './model.js';
import type { Class, PropertyOptions } from './options.js';
import { encodeProperty, isPlainData } from './property-values.js';
import { valueTypeOf, type ValueType } from './value-objects.js';

const OPTION_TYPES = {
  nullable: 'boolean',
  default: 'any',
  array: 'boolean',
  enum: 'object',
  unique: 'boolean',
  index: 'boolean',
  search: 'any',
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
  if (!isAssignable(target.prototype as object, name)) {
    throw modelFault(where, 'is a method or a getter. Put @Property on a field');
  }
  const allowed = options.enum && new Set(enumValues(options.enum));
  const type = typeOf(where, record, allowed);
  const fault = contradiction(type, options, allowed);
  if (fault !== undefined) throw modelFault(where, fault);
  const given = options.default;
  const property: PropertyModel = {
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
    valueType: type === 'json' && !options.transformer ? classOf(target, name, options) : undefined,
    search: searchOf(where, options),
    generated: options.version ? 'version' : options.timestamp,
  };
  if (given !== undefined && typeof given !== 'function') checkDefault(where, property, given);
  return property;
}

function searchOf(where: string, { search }: PropertyOptions): Analysis | undefined {
  if (search === undefined) return undefined;
  const settings = typeof search === 'string' ? { type: search } : search;
  const known = { type: 'string', toLowerCase: 'boolean', analyzer: 'string' } as const;
  checkDecoratorOptions(`The search of ${where}`, settings, known);
  try {
    return resolveAnalysis(settings);
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
    throw modelFault(`The search of ${where}`, error.message);
  }
}

function isAssignable(prototype: object | null, name: string): boolean {
  if (prototype === null) return true;
  const member = Object.getOwnPropertyDescriptor(prototype, name);
  if (member === undefined) return isAssignable(Reflect.getPrototypeOf(prototype), name);
  return member.set !== undefined || ('value' in member && typeof member.value !== 'function');
}

function classOf(target: Class, name: string, options: PropertyOptions): ValueType | undefined {
  const declared = valueTypeOf(target, name);
  if (options.class === undefined) return declared?.class === Date ? undefined : declared;
  const where = `${target.name}.${name}`;
  const named = callLate(where, options.class);
  if (typeof named !== 'function') {
    throw modelFault(where, `names ${show(named)} as its class. Check that it is imported`);
  }
  return { ...declared, class: named as Class, single: options.array !== true };
}

function checkDefault(where: string, property: PropertyModel, value: unknown): void {
  try {
    encodeProperty(property, value, DEFAULT_LIMITS);
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
    throw modelFault(where, `has a default that ${error.message}`);
  }
  if (isPlainData(value)) return;
  throw modelFault(where, 'has a default that cannot be copied. Give a function that makes it');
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
  if (allowed) {
    if ([...allowed].every(Number.isInteger)) return 'integer';
    return [...allowed].every(Number.isFinite) ? 'float' : 'string';
  }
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
  if (options.class && transformer) return 'has both a class and a transformer. Keep one';
  if (has('search') && (type === 'json' || version)) {
    return `is ${version ? 'a version' : 'json'}, and so cannot have the option search`;
  }
  if (options.default === null && !options.nullable)
    return 'defaults to null, so it must be nullable';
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
    if (!['created', 'updated'].includes(timestamp)) {
      return 'needs created or updated as its timestamp';
    }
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
