import { quote } from '../../core/describe.js';
import { badFile } from '../import/faults.js';
import { asBadRow } from '../import/row-fault.js';
import type { ImportRow, ReadContext } from '../import/rows.js';
import { attributeOf } from './attributes.js';
import { ElementRows, type Item } from './element-row.js';
import { Keys } from './keys.js';
import { structureFault } from './structure.js';
import { XmlReader, type Tag, type XmlHandler } from './xml-reader.js';
import { attribute, datum } from './xml-text.js';

/** Reads each `<node>` and `<edge>` as a row. */
export async function* readGraphml(
  text: AsyncIterable<string>,
  context: ReadContext,
): AsyncGenerator<ImportRow[]> {
  const document = new GraphmlDocument(context);
  for await (const chunk of text) {
    document.xml.write(chunk);
    yield document.rows.splice(0);
  }
  document.xml.end();
}

/** Follows the elements of a document. Its grammar has no recursion, which bounds the depth. */
class GraphmlDocument implements XmlHandler {
  readonly xml: XmlReader;
  readonly rows: ImportRow[] = [];
  readonly #context: ReadContext;
  readonly #keys: Keys;
  readonly #elements: ElementRows;
  readonly #open: Tag[] = [];
  /** The `<key>`, `<node>` or `<edge>` that is open. */
  #item: Item | undefined;
  #text = '';
  #undirected = false;

  constructor(context: ReadContext) {
    this.#context = context;
    this.#keys = new Keys(context.limits);
    this.#elements = new ElementRows(this.#keys, context);
    this.xml = new XmlReader(context, this);
  }

  open(tag: Tag, line: number): void {
    const fault = structureFault(tag, this.#open.at(-1));
    if (fault !== undefined) throw badFile({ file: this.#context.file, line }, fault);
    this.#open.push(tag);
    this.#text = '';
    if (tag.local === 'graph') this.#undirected = attributeOf(tag, 'edgedefault') === 'undirected';
    if (tag.local === 'edge') this.#noteDirection(tag);
    if (isItem(tag)) this.#item = { tag, line, data: [] };
    if (tag === this.#item?.tag) this.xml.release();
  }

  text(text: string): void {
    this.#text += text;
  }

  close(): void {
    const [tag, item] = [this.#open.pop(), this.#item];
    if (tag?.local === 'data' || tag?.local === 'default') {
      const id = attributeOf(tag, 'key') ?? '';
      if (item !== undefined) item.data.push([id, this.#text]);
      else this.#context.warn(`The graph's own data, under the key ${quote(id)}, is not stored.`);
    }
    if (item !== undefined && tag === item.tag) this.#finish(item);
    if (this.#item === undefined) this.xml.release();
  }

  #finish(item: Item): void {
    const { tag, line, data } = item;
    const place = { file: this.#context.file, line };
    this.#item = undefined;
    try {
      if (tag.local === 'key') return this.#keys.declare(tag, data[0]?.[1]);
      const row = tag.local === 'node' ? this.#elements.node(item) : this.#elements.edge(item);
      this.rows.push(Object.assign(row, { raw: asXml(item) }));
    } catch (error) {
      const bad = asBadRow(error, place, asXml(item));
      if (tag.local === 'key') throw badFile({ ...place, column: bad.column }, bad.reason);
      this.rows.push(bad);
    }
  }

  /** Gephi says `type="undirected"` where GraphML says `directed="false"`. */
  #noteDirection(edge: Tag): void {
    const said = attributeOf(edge, 'directed') ?? attributeOf(edge, 'type');
    if (said === undefined ? this.#undirected : said === 'false' || said === 'undirected') {
      this.#context.warn(
        "An undirected edge is stored once, from its source to its target. Follow it as 'both'.",
      );
    }
  }
}

function isItem({ local }: Tag): boolean {
  return local === 'node' || local === 'edge' || local === 'key';
}

function asXml({ tag, data }: Item): string {
  let text = `<${tag.name}`;
  for (const { name, value } of Object.values(tag.attributes)) text += attribute(name, value);
  text += '>';
  for (const [id, value] of data) text += datum(id, value);
  return `${text}</${tag.name}>`;
}
