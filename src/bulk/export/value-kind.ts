import type { PropertyType } from '../../core/values/value-types.js';

/** The types whose values a format can write as plain text. */
export type ScalarKind = Exclude<PropertyType, 'json'>;

/**
 * What a stored value is: a scalar, a list of one or more scalars of one kind, or `other`, as are
 * JSON, and lists that are empty, mixed, nested or hold null.
 */
export type ValueKind = ScalarKind | `${ScalarKind}[]` | 'other';

const TAGGED = /^\{"\$(?:date": ?"[\d\-T:.]{23}Z|bigint": ?"-?\d+)"\}$/;

/** The kind of one value, from its stored text. */
export function kindOf(stored: string): ValueKind {
  if (!stored.startsWith('[')) return scalarKind(stored) ?? 'other';
  const kinds = new Set(itemsOf(stored).map(scalarKind));
  const [kind] = kinds;
  return kinds.size === 1 && kind !== undefined ? `${kind}[]` : 'other';
}

/** A scalar as plain text: the string itself, the digits, or the ISO 8601 instant. */
export function plainText(stored: string): string {
  if (stored.startsWith('{')) return stored.slice(stored.indexOf('"', stored.indexOf(':')) + 1, -2);
  if (!stored.startsWith('"')) return stored;
  // A JSON text that starts with a quote is a string.
  return stored.includes('\\') ? (JSON.parse(stored) as string) : stored.slice(1, -1);
}

/** The stored text of each item of a stored list. */
export function itemsOf(list: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = 1;
  for (let at = 1; at < list.length - 1; at++) {
    const sign = list[at];
    if (sign === '"') for (at++; list[at] !== '"'; at++) at += list[at] === '\\' ? 1 : 0;
    else if (sign === '[' || sign === '{') depth++;
    else if (sign === ']' || sign === '}') depth--;
    else if (sign === ',' && depth === 0) {
      items.push(list.slice(start, at).trim());
      start = at + 1;
    }
  }
  const last = list.slice(start, -1).trim();
  if (last !== '') items.push(last);
  return items;
}

function scalarKind(stored: string): ScalarKind | undefined {
  if (stored.startsWith('"')) return 'string';
  if (stored === 'true' || stored === 'false') return 'boolean';
  if (TAGGED.test(stored)) return stored.startsWith('{"$date') ? 'date' : 'bigint';
  if (!/^-?\d/.test(stored)) return undefined;
  if (/[.eE]/.test(stored)) return 'float';
  return Number.isSafeInteger(Number(stored)) ? 'integer' : 'bigint';
}
