import type { ExactJson } from '../../bulk/jsonl/exact-json.js';
import { decodeText } from '../../core/values/decode.js';
import type { ExtensionMethod, SingleType } from '../extension.js';
import { withStatus } from '../http-error.js';
import { tableOf } from './entities.js';
import { Field } from './fields.js';
import type { Call } from './operation.js';
import { storedText } from './values.js';

/** Checks a call's body against what a method declares, and reads the entities that it names. */
export async function parametersOf(
  { parameters: declared = {} }: ExtensionMethod,
  call: Call,
): Promise<Record<string, unknown>> {
  const field = new Field(call.body()).fields({ properties: declared });
  const values: [string, unknown][] = [];
  for (const [name, { type, optional }] of Object.entries(declared)) {
    const given = field(name);
    if (optional && !given.given) continue;
    // What is left of a type without its brackets is a single one.
    const single = type.replace('[]', '') as SingleType;
    const items: unknown[] = [];
    for (const item of single === type ? [given] : given.list()) {
      items.push(await read(item, single, call));
    }
    values.push([name, single === type ? items[0] : items]);
  }
  return Object.fromEntries(values);
}

function read(field: Field, type: SingleType, { graph }: Call): unknown {
  const decoded = (json: ExactJson): unknown =>
    decodeText(storedText(json, field.name, graph.store.limits));
  switch (type) {
    case 'string':
      return field.text();
    case 'integer':
      return field.integer();
    case 'float':
      return field.number();
    case 'boolean':
      return field.flag();
    case 'date': {
      const text = field.value instanceof Map ? field.value.get('$date') : field.value;
      return decoded(new Map([['$date', new Field(text, field.name).text()]]));
    }
    case 'map':
      if (!field.given) throw field.mustBe('an object');
      return Object.fromEntries(Array.from(field.object(), ([key, it]) => [key, decoded(it)]));
    case 'node':
    case 'relationship':
      return tableOf(graph, type).get(field.id()).catch(withStatus(400, 'NOT_FOUND'));
  }
}
