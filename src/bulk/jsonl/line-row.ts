import { quote } from '../../core/describe.js';
import { encodeLabels } from '../../core/labels.js';
import { joinStored } from '../../core/values/properties.js';
import { checkedName, DEFAULT_TYPE, inProperty, RowFault } from '../import/row-fault.js';
import type { IdSpace, NodeRow, ReadContext, RelationshipRow } from '../import/rows.js';
import { JsonFault, Numeral, parseExact, type ExactJson } from './exact-json.js';
import { checkKey, storedValue, tooDeep } from './stored-text.js';

type Fields = Map<string, ExactJson>;

const NODE_FIELDS = ['type', 'id', 'labels', 'properties'];
const RELATIONSHIP_FIELDS = ['type', 'id', 'label', 'start', 'end', 'properties'];

/** The common space, so that nodes and relationships may lie in different files. */
const ID: IdSpace = { space: '', column: 'id' };
const START: IdSpace = { space: '', column: 'start' };
const END: IdSpace = { space: '', column: 'end' };

/** The levels around a value: the line, an end, its properties, and a tag. */
const ENVELOPE = 4;

/** Reads one line, or throws a {@link RowFault}. */
export function rowOfLine(
  raw: string,
  line: number,
  context: ReadContext,
): NodeRow | RelationshipRow {
  const fields = parseLine(raw, context);
  const kind = fields.get('type');
  if (kind !== 'node' && kind !== 'relationship') {
    throw new RowFault('The line must have the "type" "node" or "relationship".', 'type');
  }
  checkFields(fields, kind === 'node' ? NODE_FIELDS : RELATIONSHIP_FIELDS);
  const properties = propertiesOf(fields.get('properties') ?? null, context);
  if (kind === 'node') {
    const given = fields.get('id') ?? null;
    const id = given === null ? undefined : idOf(given, 'id');
    const labels = labelsOf(fields.get('labels') ?? [], context);
    return { kind, line, raw, id, idIn: ID, labels, properties };
  }
  const type = fields.get('label') ?? context.type ?? DEFAULT_TYPE;
  if (typeof type !== 'string') throw new RowFault('The label must be a string.', 'label');
  checkedName(type, 'The label');
  const [start, end] = [endOf(fields, 'start'), endOf(fields, 'end')];
  return { kind, line, raw, type, start, startIn: START, end, endIn: END, properties };
}

function parseLine(text: string, { limits }: ReadContext): Fields {
  const advice = 'Each line must hold one whole JSON object';
  // A whole graph as one array is not worth parsing only to be refused.
  if (!text.startsWith('{')) throw new RowFault(`${advice}, and so start with {.`);
  try {
    // A JSON text that starts with a brace is an object.
    return parseExact(text, limits.nesting + ENVELOPE) as Fields;
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
    if (error.tooDeep) throw new RowFault(`A value ${tooDeep(limits).message}.`, undefined, true);
    throw new RowFault(`${advice}, but at character ${error.index + 1} ${error.message}.`);
  }
}

function checkFields(fields: Fields, known: readonly string[]): void {
  for (const name of fields.keys()) {
    if (known.includes(name)) continue;
    const fault = `The field ${quote(name)} is not one of ${known.join(', ')}`;
    throw new RowFault(`${fault}. A property goes inside "properties".`, name);
  }
}

function idOf(id: ExactJson | undefined, field: string): string {
  if (id instanceof Numeral) return id.text;
  if (typeof id === 'string' && id !== '') return id;
  throw new RowFault('An id is needed here, as a string or a number.', field);
}

/** APOC repeats the labels and properties of each end, which the node's own line has. */
function endOf(fields: Fields, field: 'start' | 'end'): string {
  const end = fields.get(field);
  return idOf(end instanceof Map ? end.get('id') : end, field);
}

function labelsOf(labels: ExactJson, context: ReadContext): string {
  if (!Array.isArray(labels) || !labels.every((label) => typeof label === 'string')) {
    throw new RowFault('The labels must be an array of strings.', 'labels');
  }
  return encodeLabels([...context.labels, ...labels.map((it) => checkedName(it, 'A label'))]);
}

function propertiesOf(properties: ExactJson, { limits }: ReadContext): string {
  if (properties === null) return '{}';
  if (!(properties instanceof Map)) {
    throw new RowFault('The properties must be an object.', 'properties');
  }
  const stored: [string, string][] = [];
  for (const [key, value] of properties) {
    if (value === null) continue;
    stored.push(inProperty(key, () => [checkKey(key), storedValue(value, limits)]));
  }
  return joinStored(stored);
}
