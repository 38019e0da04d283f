import { encodeLabels } from '../../core/labels.js';
import { encodeAs } from '../../core/values/encode.js';
import { joinStored } from '../../core/values/properties.js';
import { checkedName, DEFAULT_TYPE, inProperty, RowFault } from '../import/row-fault.js';
import type { IdSpace, NodeRow, ReadContext, RelationshipRow } from '../import/rows.js';
import { attributeOf, exactNames } from './attributes.js';
import type { Datum, Keys } from './keys.js';
import { storedData } from './values.js';
import { LABEL_KEYS, LABEL_SEPARATOR, type Element } from './vocabulary.js';
import type { Tag } from './xml-reader.js';

/** A `<node>` or `<edge>` that has been read to its end. */
export interface Item {
  readonly tag: Tag;
  readonly line: number;
  /** The key's id and the text of each `<data>`. */
  readonly data: [id: string, text: string][];
}

/** Makes rows of a document's nodes and edges. Each method may throw a {@link RowFault}. */
export class ElementRows {
  readonly #keys: Keys;
  readonly #context: ReadContext;
  readonly #ids: Readonly<Record<'id' | 'source' | 'target', IdSpace>>;

  constructor(keys: Keys, context: ReadContext) {
    this.#keys = keys;
    this.#context = context;
    const ids = (column: string): IdSpace => ({ space: context.ownSpace, column });
    this.#ids = { id: ids('id'), source: ids('source'), target: ids('target') };
  }

  node({ tag, line, data: given }: Item): NodeRow {
    const id = required(tag, 'id');
    const data = this.#withDefaults('node', given);
    const listed = attributeOf(tag, 'labels');
    const isList = (text: string): boolean => (listed ? text === listed : text.startsWith(':'));
    const named = [
      ...((take(data, 'labels', isList) ?? listed)?.split(':') ?? []),
      ...(take(data, LABEL_KEYS.node)?.split(LABEL_SEPARATOR) ?? []),
    ];
    const names = exactNames(tag, 'labels') ?? named.map((it) => it.trim()).filter(Boolean);
    for (const name of names) checkedName(name, 'A label');
    const values = this.#values(data);
    // A database's ids are its own affair. In other files, the id is often a node's only name.
    if (this.#keys.dialect === undefined && listed === undefined) this.#keepId(id, values);
    const labels = encodeLabels([...this.#context.labels, ...names]);
    return { kind: 'node', line, id, idIn: this.#ids.id, labels, properties: joinStored(values) };
  }

  edge({ tag, line, data: given }: Item): RelationshipRow {
    const [start, end] = [required(tag, 'source'), required(tag, 'target')];
    const data = this.#withDefaults('edge', given);
    const stated = attributeOf(tag, 'label');
    // Outside Neo4j's files, a key named label is a caption, and stays a property.
    const isType = (text: string): boolean =>
      stated === undefined ? this.#keys.dialect === 'neo4j' : text === stated;
    const names = [take(data, 'label', isType), stated, take(data, LABEL_KEYS.edge)];
    const named = exactNames(tag, 'label')?.[0] ?? names.map((it) => it?.trim()).find(Boolean);
    const type = checkedName(named ?? this.#context.type ?? DEFAULT_TYPE, 'The type');
    const { source: startIn, target: endIn } = this.#ids;
    const properties = joinStored(this.#values(data));
    return { kind: 'relationship', line, type, start, startIn, end, endIn, properties };
  }

  #withDefaults(element: Element, given: Item['data']): Datum[] {
    const data = given.map(([id, text]) => ({ key: this.#keys.find(element, id), text }));
    // NetworkX declares a name once for each type that it has, and each time with its default.
    const names = new Set(data.map(({ key }) => key.name));
    for (const datum of this.#keys.defaults[element]) {
      if (!names.has(datum.key.name)) data.push(datum);
      names.add(datum.key.name);
    }
    return data;
  }

  #values(data: readonly Datum[]): Map<string, string> {
    const values = new Map<string, string>();
    for (const { key, text } of data) {
      const value = inProperty(key.name, () => storedData(key, text, this.#context.limits));
      if (value === undefined) continue;
      if (values.has(key.name)) throw new RowFault('The property is given twice.', key.name);
      values.set(key.name, value);
    }
    return values;
  }

  #keepId(id: string, values: Map<string, string>): void {
    if (values.has('id')) {
      this.#context.warn(
        "Some nodes have a property named id, so their GraphML ids aren't stored.",
      );
    } else {
      values.set(
        'id',
        inProperty('id', () => encodeAs('string', id, this.#context.limits)),
      );
    }
  }
}

function required(tag: Tag, name: string): string {
  const value = attributeOf(tag, name);
  if (value === undefined) throw new RowFault(`The <${tag.local}> has no ${name}.`, name);
  return value;
}

/** Removes the first datum of that name that passes, and gives its text. */
function take(data: Datum[], name: string, passes?: (text: string) => boolean): string | undefined {
  const at = data.findIndex(
    ({ key, text }) => key.name === name && !key.own && (passes?.(text) ?? true),
  );
  return at === -1 ? undefined : data.splice(at, 1)[0]?.text;
}
