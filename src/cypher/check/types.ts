import { compileFault } from '../syntax/faults.js';

export type TypeName =
  | 'any'
  | 'boolean'
  | 'integer'
  | 'float'
  | 'number'
  | 'string'
  | 'date'
  | 'list'
  | 'map'
  | 'node'
  | 'relationship'
  | 'path';

/** What is known of a value before anything runs. A value of any type may be null. */
export type StaticType = TypeName | { readonly listOf: StaticType };

export function nameOf(type: StaticType): TypeName {
  return typeof type === 'string' ? type : 'list';
}

export function elementOf(type: StaticType): StaticType {
  return typeof type === 'string' ? 'any' : type.listOf;
}

function isNumeric(name: TypeName): boolean {
  return name === 'integer' || name === 'float' || name === 'number';
}

/** Whether a value of this type could be of the wanted one. */
export function mayBe(type: StaticType, wanted: TypeName): boolean {
  const name = nameOf(type);
  if (name === wanted || name === 'any' || wanted === 'any') return true;
  return isNumeric(name) && isNumeric(wanted) && (name === 'number' || wanted === 'number');
}

/** The type of a value that is of one of these. */
export function either(types: readonly StaticType[]): StaticType {
  const [first = 'any'] = types;
  if (types.every((type) => type === first)) return first;
  const names = types.map(nameOf);
  if (names.every((name) => name === 'list')) return 'list';
  return names.every(isNumeric) ? 'number' : 'any';
}

export function describeType(type: StaticType): string {
  return `${type === 'integer' ? 'an' : 'a'} ${nameOf(type)}`;
}

/** Refuses a value that can be of none of the wanted types. `use` is such as "in size()". */
export function expectType(
  type: StaticType,
  wanted: readonly TypeName[],
  use: string,
  node: object,
  kind?: string,
): void {
  if (wanted.some((name) => mayBe(type, name))) return;
  const choices = wanted.map(describeType).join(' or ');
  const message = `Expected ${choices} ${use}, but this is ${describeType(type)}.`;
  throw compileFault('InvalidArgumentType', message, node, kind);
}
