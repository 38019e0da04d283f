import { originOf } from '../../core/origin.js';
import { splitStored } from '../../core/values/decode.js';
import { readStored } from '../../cypher/values/read-stored.js';
import { isList, isMap, type Value } from '../../cypher/values/value.js';
import type { Entity } from '../place.js';
import { asCypher, asPlainText } from './spell.js';

/** A property as the shell shows it. */
export interface Shown {
  readonly key: string;
  /** The value, or each item of a list. */
  readonly texts: readonly string[];
  /** As `set -t` names it. */
  readonly type: string;
}

/** Each value's stored text, which tells 1.0 from 1 as `properties` cannot. */
export function storedTexts(entity: Entity): Map<string, string> {
  return splitStored(originOf(entity)?.record?.properties ?? '{}');
}

export function shownProperties(entity: Entity): Shown[] {
  return Array.from(storedTexts(entity), ([key, stored]) => {
    const value = readStored(stored);
    const texts = (isList(value) ? value : [value]).map((it) => asPlainText(it) ?? spelt(it));
    return { key, texts, type: typeOf(value, stored) };
  });
}

function spelt(value: Value): string {
  const plain = (item: Value): unknown => {
    if (isList(item)) return item.map(plain);
    if (!isMap(item)) return item;
    return Object.fromEntries(Array.from(item, ([key, inner]) => [key, plain(inner)]));
  };
  return asCypher(plain(value));
}

function typeOf(value: Value, stored: string): string {
  if (stored.startsWith('{"$json"') || isMap(value)) return 'json';
  if (isList(value)) {
    const [type = '', ...others] = new Set(value.map((item) => typeOf(item, stored)));
    return `${others.length === 0 ? type : ''}[]`;
  }
  if (typeof value === 'bigint') return stored.includes('$bigint') ? 'bigint' : 'long';
  if (typeof value === 'number') return 'double';
  if (typeof value === 'string') return 'String';
  if (typeof value === 'boolean') return 'boolean';
  return value instanceof Date ? 'date' : 'json';
}
