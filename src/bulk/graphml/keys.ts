import { quote } from '../../core/describe.js';
import type { Limits } from '../../core/limits.js';
import { PROPERTY_TYPES, type PropertyType } from '../../core/values/value-types.js';
import { inProperty, RowFault } from '../import/row-fault.js';
import { checkKey } from '../jsonl/stored-text.js';
import { attributeOf, exactNames, ownAttribute } from './attributes.js';
import { ATTRIBUTE_TYPES, storedData } from './values.js';
import type { Element } from './vocabulary.js';
import type { Tag } from './xml-reader.js';

/** What a `<key>` declares. */
export interface Key {
  readonly name: string;
  readonly type: PropertyType;
  readonly list: boolean;
  /** Whether we wrote it, which makes it a property even if it is named like a key for labels. */
  readonly own: boolean;
}

/** A `<data>`, or the `<default>` that stands in for one. */
export interface Datum {
  readonly key: Key;
  readonly text: string;
}

/** Every node or edge repeats the defaults, so a long one would expand as an entity does. */
const MOST_DEFAULT_CHARACTERS = 16_384;

/** The keys of one document. Neo4j gives a key for nodes and one for edges the same id. */
export class Keys {
  readonly defaults: Record<Element, Datum[]> = { node: [], edge: [] };
  readonly #byId = { node: new Map<string, Key>(), edge: new Map<string, Key>() };
  readonly #ofAnything = new Map<string, Key>();
  readonly #undeclared = new Set<string>();
  #defaultCharacters = 0;
  #dialect: 'neo4j' | 'tinkerpop' | undefined;

  constructor(readonly limits: Limits) {}

  /** The database whose way of writing labels the keys show, if any. */
  get dialect(): 'neo4j' | 'tinkerpop' | undefined {
    return this.#dialect;
  }

  /** Takes in a `<key>`, or throws a {@link RowFault}. */
  declare(tag: Tag, fallback: string | undefined): void {
    const id = attributeOf(tag, 'id');
    if (id === undefined) throw new RowFault('A <key> has no id.');
    if (this.#undeclared.has(id)) {
      throw new RowFault(`The key ${quote(id)} is declared after its use. Move it up.`);
    }
    const key = keyOf(tag, id);
    const domain = attributeOf(tag, 'for') ?? 'all';
    this.#ofAnything.set(id, key);
    for (const element of ['node', 'edge'] as const) {
      if (domain !== element && domain !== 'all') continue;
      if (this.#byId[element].has(id)) throw new RowFault(`Two keys have the id ${quote(id)}.`);
      this.#byId[element].set(id, key);
      if (fallback !== undefined) this.#addDefault(element, { key, text: fallback });
      if (key.own || element === 'edge') continue;
      if (key.name === 'labelV') this.#dialect = 'tinkerpop';
      else if (key.name === 'labels' && id === 'labels') this.#dialect ??= 'neo4j';
    }
  }

  /** A key that was never declared is text, named by its id, as Neo4j writes some. */
  find(element: Element, id: string): Key {
    const key = this.#byId[element].get(id) ?? this.#ofAnything.get(id);
    if (key !== undefined) return key;
    this.#undeclared.add(id);
    return { name: inProperty(id, () => checkKey(id)), type: 'string', list: false, own: false };
  }

  #addDefault(element: Element, { key, text }: Datum): void {
    this.#defaultCharacters += key.name.length + text.length + 6;
    if (this.#defaultCharacters > MOST_DEFAULT_CHARACTERS) {
      const fault = `The keys' defaults take over ${MOST_DEFAULT_CHARACTERS} characters`;
      throw new RowFault(`${fault}. Write them as <data> instead.`, undefined, true);
    }
    inProperty(key.name, () => storedData(key, text, this.limits));
    this.defaults[element].push({ key, text });
  }
}

function keyOf(tag: Tag, id: string): Key {
  const name = exactNames(tag, 'name')?.[0] ?? attributeOf(tag, 'attr.name') ?? id;
  inProperty(name, () => checkKey(name));
  const ownType = ownAttribute(tag, 'type');
  const list = ownType === undefined ? attributeOf(tag, 'attr.list') : undefined;
  const given = ownType ?? list ?? attributeOf(tag, 'attr.type') ?? 'string';
  const own = ownType !== undefined;
  const type = own
    ? PROPERTY_TYPES.find((it) => it === given)
    : ATTRIBUTE_TYPES.get(given.toLowerCase());
  if (type !== undefined) return { name, type, list: list !== undefined, own };
  const fault = `The type ${quote(given)} is not supported`;
  throw new RowFault(`${fault}. Use string, boolean, int, long, float or double.`, name);
}
