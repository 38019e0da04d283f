import { decodeLabels } from '../../core/labels.js';
import type { NodeRecord, RelationshipRecord, Table } from '../../core/records.js';
import { splitStored } from '../../core/values/decode.js';
import { inertJson } from '../export/inert-json.js';
import { kindOf, plainText } from '../export/value-kind.js';
import type { ExportSource } from '../export/writer.js';
import { GRAPHML_NAMESPACE, LABEL_KEYS, LABEL_SEPARATOR, OWN_NAMESPACE } from './vocabulary.js';
import { attribute, datum, fitsXml } from './xml-text.js';

/** How the key of each form of value is declared. A list is JSON text, as Neo4j writes it. */
const FORMS = {
  string: 'attr.type="string" kithgraph:type="string"',
  integer: 'attr.type="long" kithgraph:type="integer"',
  float: 'attr.type="double" kithgraph:type="float"',
  boolean: 'attr.type="boolean" kithgraph:type="boolean"',
  bigint: 'attr.type="string" kithgraph:type="bigint"',
  date: 'attr.type="string" kithgraph:type="date"',
  'string[]': 'attr.type="string" attr.list="string" kithgraph:type="json"',
  'integer[]': 'attr.type="string" attr.list="long" kithgraph:type="json"',
  'float[]': 'attr.type="string" attr.list="double" kithgraph:type="json"',
  'boolean[]': 'attr.type="string" attr.list="boolean" kithgraph:type="json"',
  json: 'attr.type="string" kithgraph:type="json"',
};

type Form = keyof typeof FORMS;

/** The id of the key for each property name, and each form that its values take. */
type KeyIds = Map<string, Map<Form, string>>;

/** GraphML declares its keys first, so the rows are read twice. */
export async function* writeGraphml(source: ExportSource): AsyncGenerator<string> {
  const nodeKeys = await findKeys(source, 'node');
  const edgeKeys = await findKeys(source, 'relationship');
  yield (
    '<?xml version="1.0" encoding="UTF-8"?>\n' +
    `<graphml xmlns="${GRAPHML_NAMESPACE}" xmlns:kithgraph="${OWN_NAMESPACE}">\n` +
    `${declareKeys('node', nodeKeys)}${declareKeys('edge', edgeKeys)}` +
    '<graph id="G" edgedefault="directed">\n'
  );
  for await (const nodes of source.records('node')) {
    yield nodes.map((it) => node(it, nodeKeys)).join('');
  }
  for await (const relationships of source.records('relationship')) {
    yield relationships.map((it) => edge(it, edgeKeys)).join('');
  }
  yield '</graph>\n</graphml>\n';
}

async function findKeys(source: ExportSource, table: Table): Promise<KeyIds> {
  const keys: KeyIds = new Map();
  let count = 0;
  await source.survey(table, (_, values) => {
    for (const [name, value] of values) {
      const ids = keys.get(name) ?? new Map<Form, string>();
      const form = formOf(value);
      if (ids.has(form)) continue;
      keys.set(name, ids.set(form, `${table === 'node' ? 'v' : 'e'}${count++}`));
    }
  });
  return keys;
}

function formOf(stored: string): Form {
  const kind = kindOf(stored);
  if (kind === 'other' || kind === 'bigint[]' || kind === 'date[]') return 'json';
  return kind === 'string' && !fitsXml(plainText(stored)) ? 'json' : kind;
}

function declareKeys(element: 'node' | 'edge', keys: KeyIds): string {
  const label = LABEL_KEYS[element];
  let text = `<key id="${label}" for="${element}" attr.name="${label}" attr.type="string"/>\n`;
  for (const [name, ids] of keys) {
    const names = attribute('attr.name', name) + (fitsXml(name) ? '' : exactly('name', name));
    for (const [form, id] of ids) {
      text += `<key id="${id}" for="${element}"${names} ${FORMS[form]}/>\n`;
    }
  }
  return text;
}

/** Neo4j reads the labels from the attribute, and the others from the data. */
function node({ id, labels, properties }: NodeRecord, keys: KeyIds): string {
  const names = decodeLabels(labels);
  if (names.length === 0) return `<node id="n${id}">${data(properties, keys)}</node>\n`;
  const plain = names.every((name) => isPlain(name) && !name.includes(':'));
  return (
    `<node id="n${id}"${attribute('labels', `:${names.join(':')}`)}` +
    `${plain ? '' : exactly('labels', names)}>` +
    `${datum(LABEL_KEYS.node, names.join(LABEL_SEPARATOR))}${data(properties, keys)}</node>\n`
  );
}

function edge({ id, type, startId, endId, properties }: RelationshipRecord, keys: KeyIds): string {
  return (
    `<edge id="r${id}" source="n${startId}" target="n${endId}"${attribute('label', type)}` +
    `${isPlain(type) ? '' : exactly('label', type)}>` +
    `${datum(LABEL_KEYS.edge, type)}${data(properties, keys)}</edge>\n`
  );
}

function data(properties: string, keys: KeyIds): string {
  let text = '';
  for (const [name, value] of splitStored(properties)) {
    const form = formOf(value);
    const id = keys.get(name)?.get(form);
    if (id === undefined) throw new Error('The graph changed under the snapshot of an export.');
    text += datum(id, form === 'json' || form.endsWith('[]') ? inertJson(value) : plainText(value));
  }
  return text;
}

function isPlain(name: string): boolean {
  return fitsXml(name) && name === name.trim();
}

function exactly(name: string, value: string | readonly string[]): string {
  return attribute(`kithgraph:${name}`, inertJson(JSON.stringify(value)));
}
