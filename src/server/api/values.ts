import { Numeral, type ExactJson } from '../../bulk/jsonl/exact-json.js';
import { storedValue } from '../../bulk/jsonl/stored-text.js';
import { quote } from '../../core/describe.js';
import type { Limits } from '../../core/limits.js';
import { decodeText } from '../../core/values/decode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { float, TAGS } from '../../core/values/value-types.js';
import { badRequest } from '../http-error.js';

export function isInteger({ text }: Numeral): boolean {
  return /^-?\d+$/.test(text);
}

export function tagOf(value: ExactJson): (typeof TAGS)[number] | undefined {
  return value instanceof Map && value.size === 1 ? TAGS.find((it) => value.has(it)) : undefined;
}

/**
 * What a request's JSON stands for, with its floats marked and its dates and bigints read.
 *
 * @param name Names it in a message.
 * @param tags Whether tags keep their meaning, as they do not inside `$json`.
 */
export function valueOf(json: ExactJson, name: string, limits: Limits, tags = true): unknown {
  if (json instanceof Numeral) {
    const number = Number(json.text);
    if (!isInteger(json)) return float(number);
    return Number.isSafeInteger(number) ? number : decodeText(storedText(json, name, limits));
  }
  const inner = (item: ExactJson): unknown => valueOf(item, name, limits, tags);
  if (Array.isArray(json)) return json.map(inner);
  if (!(json instanceof Map)) return json;
  const tag = tags ? tagOf(json) : undefined;
  if (tag === '$json') return valueOf(json.get(tag) ?? null, name, limits, false);
  if (tag !== undefined) return decodeText(storedText(json, name, limits));
  return Object.fromEntries(Array.from(json, ([key, item]) => [key, inner(item)]));
}

export function storedText(json: ExactJson, name: string, limits: Limits): string {
  try {
    return storedValue(json, limits);
  } catch (error) {
    throw error instanceof ValueFault ? badRequest(`${quote(name)} ${error.message}.`) : error;
  }
}
