import { LimitError } from '../../src/core/errors.js';
import { readText } from '../../src/core/records.js';
import { decodeText } from '../../src/core/values/decode.js';
import { fromStored } from '../../src/model/property-values.js';
import { inDomain } from '../../src/query/operand.js';
import type { Step } from '../../src/query/plan.js';
import { fieldAt, type NamedField } from './fields.js';
import { invalidQuery, type ChainState, type Place } from './state.js';

type Signal = AbortSignal | undefined;

export async function readCount(
  state: ChainState,
  steps: readonly Step[],
  signal: Signal,
): Promise<number> {
  const [row] = await state.mapper.store.read({ steps, result: { kind: 'count' } }, signal);
  return Number(readText(row));
}

export async function readExists({ mapper, steps }: ChainState, signal: Signal): Promise<boolean> {
  const [row] = await mapper.store.read({ steps, result: { kind: 'exists' } }, signal);
  return readText(row) === 'true';
}

export async function readValues(
  { mapper, steps }: ChainState,
  named: NamedField,
  signal: Signal,
): Promise<unknown[]> {
  const rows = await mapper.store.read(
    { steps, result: { kind: 'values', field: named.field } },
    signal,
  );
  return rows.map(([text]) => valueOf(named, text));
}

export async function readGroups(
  { mapper, steps }: ChainState,
  named: NamedField,
  signal: Signal,
): Promise<Map<unknown, number>> {
  const rows = await mapper.store.read(
    { steps, result: { kind: 'groups', field: named.field } },
    signal,
  );
  const groups = new Map<unknown, number>();
  for (const [text, count] of rows) {
    // A transformer may read two stored values as one.
    const value = valueOf(named, text);
    groups.set(value, (groups.get(value) ?? 0) + Number(count));
  }
  return groups;
}

export async function readAggregate(
  { mapper, steps }: ChainState,
  kind: 'sum' | 'min' | 'max' | 'average',
  place: Place,
  name: string,
  signal: Signal,
): Promise<unknown> {
  const { field: given, property } = fieldAt(place, name);
  const field = property === undefined ? inDomain(given, 'number') : given;
  const domain = 'domain' in field ? field.domain : 'number';
  const extreme = kind === 'min' || kind === 'max';
  const where = `${place.shape.owner}.${name}`;
  if (domain !== 'number' && !(extreme && (domain === 'text' || domain === 'instant'))) {
    throw invalidQuery(
      `${kind}() does not apply to ${where}, which is not a number${extreme ? ', text or a date' : ''}.`,
    );
  }
  const [row] = await mapper.store.read({ steps, result: { kind, field } }, signal);
  const text = row?.[0] ?? (kind === 'sum' ? '0' : null);
  if (text === null || kind === 'average') return text && Number(text);
  let value: unknown =
    domain === 'instant' ? new Date(text) : domain === 'text' ? text : Number(text);
  if (property?.type === 'bigint') value = BigInt(text.replace(/\.\d*$/, ''));
  if (property?.type === 'integer' && Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER) {
    throw new LimitError(`The ${kind} of ${where} is past the safe integers. Make it a bigint.`);
  }
  if (value === Infinity || value === -Infinity) {
    throw new LimitError(`The ${kind} of ${where} is past the range of a float.`);
  }
  return extreme && property ? fromStored(property, value) : value;
}

function valueOf({ property }: NamedField, text: string | null | undefined): unknown {
  const value = typeof text === 'string' ? decodeText(text) : null;
  return property === undefined ? value : fromStored(property, value);
}
