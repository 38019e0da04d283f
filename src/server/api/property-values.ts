import { Numeral, parseExact, type ExactJson } from '../../bulk/jsonl/exact-json.js';
import { quote } from '../../core/describe.js';
import { asStored, joinStored, type PropertyInput } from '../../core/values/properties.js';
import { TAGS } from '../../core/values/value-types.js';
import type { UntypedGraph } from '../../graph.js';
import { badRequest } from '../http-error.js';
import type { Field, JsonObject } from './fields.js';
import { isInteger, storedText, tagOf, valueOf } from './values.js';

/** Each key's stored text. */
export type Stored = ReadonlyMap<string, string>;

/** The properties of a new node or relationship. */
export function propertiesToWrite(field: Field, graph: UntypedGraph): PropertyInput {
  return changeTo(field.object(), new Map(), [], graph);
}

/**
 * The update that writes what was sent, and removes some keys. A value that comes back as it was
 * read is left alone, and so keeps its type though the client's JSON turned 2.0 into 2.
 */
export function changeTo(
  sent: JsonObject,
  stored: Stored,
  removed: readonly string[],
  { store: { limits } }: UntypedGraph,
): PropertyInput {
  const texts = removed.map((key): [string, string] => [key, 'null']);
  const numbers: [string, ExactJson][] = [];
  for (const [key, given] of sent) {
    const text = stored.get(key);
    const before = text === undefined ? undefined : parseExact(text, Infinity);
    if (before !== undefined && isSame(given, before)) continue;
    checkKind(key, given, before);
    texts.push([key, storedText(withoutIdleTag(given), key, limits)]);
    if ([given].flat().every((it) => it instanceof Numeral)) numbers.push([key, given]);
  }
  const properties: Record<string, unknown> = asStored(joinStored(texts));
  // Only a marked float replaces an integer that equals it.
  for (const [key, given] of numbers) properties[key] = valueOf(given, key, limits);
  return properties as PropertyInput;
}

function isSame(sent: ExactJson | undefined, stored: ExactJson): boolean {
  if (stored instanceof Numeral) {
    if (!(sent instanceof Numeral)) return false;
    return isInteger(stored) ? sent.text === stored.text : +sent.text === +stored.text;
  }
  if (Array.isArray(stored)) {
    const alike = Array.isArray(sent) && sent.length === stored.length;
    return alike && stored.every((item, at) => isSame(sent[at], item));
  }
  if (!(stored instanceof Map)) return sent === stored;
  const alike = sent instanceof Map && sent.size === stored.size;
  return alike && [...stored].every(([key, item]) => isSame(sent.get(key), item));
}

/** What the API would refuse for a new property may replace a value that is of that sort. */
function checkKind(key: string, value: ExactJson, before: ExactJson | undefined): void {
  const refuse = (fault: string): never => {
    throw badRequest(`The property ${quote(key)} ${fault}.`);
  };
  if (value === null) refuse('is null. Leave it out, or delete it');
  if (before !== undefined && !isRegular(before)) return;
  if (!isRegular(value)) {
    refuse(
      'must be a string, a number, a boolean, or a list of one of those. Send other JSON as ' +
        '{"$json": …}',
    );
  }
  if (Array.isArray(value) && value.length === 0 && !Array.isArray(before)) {
    refuse('is an empty list, which may only replace a list');
  }
}

function isRegular(value: ExactJson): boolean {
  const kinds = new Set((Array.isArray(value) ? value : [value]).map(kindOf));
  return kinds.size <= 1 && !kinds.has(undefined);
}

function kindOf(value: ExactJson): string | undefined {
  if (value instanceof Numeral || tagOf(value) === '$bigint') return 'number';
  return typeof value === 'object' ? tagOf(value) : typeof value;
}

/** Every other writer stores an object bare where it can, and filters compare the stored forms. */
function withoutIdleTag(value: ExactJson): ExactJson {
  const inner = value instanceof Map && tagOf(value) ? value.get('$json') : undefined;
  return inner instanceof Map && !TAGS.some((tag) => inner.has(tag)) ? inner : value;
}
