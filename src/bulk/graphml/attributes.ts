import { RowFault } from '../import/row-fault.js';
import { JsonFault, parseExact, type ExactJson } from '../jsonl/exact-json.js';
import { OWN_NAMESPACE } from './vocabulary.js';
import type { Tag } from './xml-reader.js';

export function attributeOf(tag: Tag, name: string): string | undefined {
  return tag.attributes[name]?.value;
}

/** An attribute in our namespace, under whatever prefix a tool has since given that. */
export function ownAttribute(tag: Tag, name: string): string | undefined {
  const all = Object.values(tag.attributes);
  return all.find(({ uri, local }) => uri === OWN_NAMESPACE && local === name)?.value;
}

/** The names in an attribute of ours that holds one, or a list of them, as JSON. */
export function exactNames(tag: Tag, name: string): string[] | undefined {
  const json = ownAttribute(tag, name);
  if (json === undefined) return undefined;
  try {
    const value = parseExact(json, 1);
    const names: ExactJson[] = Array.isArray(value) ? value : [value];
    if (names.every((it) => typeof it === 'string')) return names;
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
  }
  throw new RowFault(`The attribute kithgraph:${name} must hold JSON strings.`);
}
