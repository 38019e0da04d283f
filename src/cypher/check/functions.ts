import { quote } from '../../core/describe.js';
import { compileFault, unsupported } from '../syntax/faults.js';
import type { ExpressionOf } from '../syntax/tree.js';
import type { Typed } from './checking.js';
import { either, elementOf, expectType, type StaticType, type TypeName } from './types.js';

interface Signature {
  /** For each argument, the types that it may have. */
  readonly takes: readonly (readonly TypeName[])[];
  readonly gives: StaticType | ((args: readonly StaticType[]) => StaticType);
  /** How many arguments it needs, if not all. */
  readonly least?: number;
  readonly most?: number;
}

const ANY = ['any'] as const;
const NUMBER = ['number'] as const;
const INTEGER = ['integer'] as const;
const STRING = ['string'] as const;
const LIST = ['list'] as const;
const KEYED = ['map', 'node', 'relationship'] as const;

const same = ([first = 'any']: readonly StaticType[]): StaticType => first;
const element = (args: readonly StaticType[]): StaticType => elementOf(same(args));

const SIGNATURES: readonly (readonly [names: string, Signature])[] = [
  ['id', { takes: [['node', 'relationship']], gives: 'integer' }],
  ['labels', { takes: [['node']], gives: { listOf: 'string' } }],
  ['type', { takes: [['relationship']], gives: 'string' }],
  ['keys', { takes: [KEYED], gives: { listOf: 'string' } }],
  ['properties', { takes: [KEYED], gives: 'map' }],
  ['startNode endNode', { takes: [['relationship']], gives: 'node' }],
  ['nodes', { takes: [['path']], gives: { listOf: 'node' } }],
  ['relationships rels', { takes: [['path']], gives: { listOf: 'relationship' } }],
  ['toIds', { takes: [ANY], gives: { listOf: 'integer' } }],

  ['size', { takes: [['list', 'string']], gives: 'integer' }],
  ['length', { takes: [['path', 'list', 'string']], gives: 'integer' }],
  ['isEmpty', { takes: [['list', 'string', 'map']], gives: 'boolean' }],
  ['head last', { takes: [LIST], gives: element }],
  ['tail', { takes: [LIST], gives: same }],
  ['reverse', { takes: [['list', 'string']], gives: same }],
  // openCypher has range() refuse its arguments as it runs.
  ['range', { takes: [ANY, ANY, ANY], least: 2, gives: { listOf: 'integer' } }],
  ['coalesce', { takes: [ANY], most: Infinity, gives: either }],
  ['nullIf', { takes: [ANY, ANY], gives: same }],

  ['abs', { takes: [NUMBER], gives: same }],
  ['sign', { takes: [NUMBER], gives: 'integer' }],
  ['ceil floor sqrt exp log log10 degrees radians', { takes: [NUMBER], gives: 'float' }],
  ['sin cos tan cot asin acos atan haversin', { takes: [NUMBER], gives: 'float' }],
  ['atan2', { takes: [NUMBER, NUMBER], gives: 'float' }],
  ['round', { takes: [NUMBER, INTEGER, STRING], least: 1, gives: 'float' }],
  ['isNaN', { takes: [NUMBER], gives: 'boolean' }],
  ['e pi rand', { takes: [], gives: 'float' }],

  ['toUpper toLower upper lower trim lTrim rTrim', { takes: [STRING], gives: 'string' }],
  ['left right', { takes: [STRING, INTEGER], gives: 'string' }],
  ['substring', { takes: [STRING, INTEGER, INTEGER], least: 2, gives: 'string' }],
  ['replace', { takes: [STRING, STRING, STRING], gives: 'string' }],
  ['split', { takes: [STRING, STRING], gives: { listOf: 'string' } }],
  ['timestamp', { takes: [], gives: 'integer' }],
  ['randomUUID', { takes: [], gives: 'string' }],

  ['toBoolean toBooleanOrNull', { takes: [ANY], gives: 'boolean' }],
  ['toInteger toIntegerOrNull', { takes: [ANY], gives: 'integer' }],
  ['toFloat toFloatOrNull', { takes: [ANY], gives: 'float' }],
  ['toString toStringOrNull', { takes: [ANY], gives: 'string' }],
  ['toBooleanList toIntegerList toFloatList toStringList', { takes: [LIST], gives: 'list' }],

  ['count', { takes: [ANY], least: 0, gives: 'integer' }],
  ['collect', { takes: [ANY], gives: (args) => ({ listOf: same(args) }) }],
  ['min max', { takes: [ANY], gives: same }],
  ['sum avg stDev stDevP', { takes: [NUMBER], gives: 'number' }],
  ['percentileCont percentileDisc', { takes: [NUMBER, NUMBER], gives: 'number' }],
];

/** Every function and aggregate, by its name in lower case. */
export const FUNCTIONS: ReadonlyMap<string, Signature & { readonly name: string }> = new Map(
  SIGNATURES.flatMap(([names, signature]) =>
    names.split(' ').map((name) => [name.toLowerCase(), { ...signature, name }] as const),
  ),
);

const TEMPORAL = /^(?:(?:local)?(?:date|time|datetime)|duration)(?:\.\w+)?$/;
const SPATIAL = /^(?:point(?:\.\w+)?|distance)$/;

type Call = ExpressionOf<'function' | 'aggregate'>;

function unknown(call: Call): Error {
  const { name } = call;
  if (TEMPORAL.test(name)) {
    return unsupported(`The temporal function ${name}()`, call, 'Pass a Date as a parameter.');
  }
  if (SPATIAL.test(name)) return unsupported(`The spatial function ${name}()`, call);
  if (name === 'elementid') return unsupported('The function elementId()', call, 'Use id().');
  return compileFault('UnknownFunction', `There is no function ${quote(name)}.`, call);
}

export function expectCount(
  given: number,
  least: number,
  most: number,
  callee: string,
  node: object,
): void {
  if (given >= least && given <= most) return;
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const count = least === most ? `${least}` : range;
  const noun = (most === Infinity ? least : most) === 1 ? 'argument' : 'arguments';
  const message = `Expected ${count} ${noun} for ${callee}(), but found ${given}.`;
  throw compileFault('InvalidNumberOfArguments', message, node);
}

/** The type of the call's result, if there is such a function and it takes these arguments. */
export function typeOfCall(call: Call, args: readonly Typed[]): StaticType {
  const signature = FUNCTIONS.get(call.name);
  if (signature === undefined) throw unknown(call);
  const { name, takes, gives, least = takes.length, most = takes.length } = signature;
  expectCount(args.length, least, most, name, call);
  args.forEach(({ type, expression }, at) =>
    expectType(type, takes[at] ?? ANY, `in ${name}()`, expression),
  );
  return typeof gives === 'function' ? gives(args.map(({ type }) => type)) : gives;
}
