/**
 * The kit's notation for values. It is read here, and not by the parser under test. An integer is
 * a bigint and a float a number, as `integers: 'bigint'` gives them.
 */
import { float, GraphNode, GraphRelationship, type Path } from 'kithgraph';

/** A node, relationship or path that is expected, in the form that {@link show} gives. */
class Shown {
  constructor(readonly text: string) {}
}

const TOKEN = /'(?:[^'\\]|\\[^])*'|-?(?:\d*\.)?\d+(?:e[+-]?\d+)?|`[^`]*`|-?Inf|\w+|\S/gi;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };
const WORDS = new Map<string, unknown>(
  Object.entries({ null: null, true: true, false: false, NaN, Inf: Infinity, '-Inf': -Infinity }),
);

class Reader {
  readonly #tokens: string[];

  constructor(text: string) {
    this.#tokens = [...(text.match(TOKEN) ?? [])].reverse();
  }

  whole(): unknown {
    const value = this.#value();
    if (this.#tokens.length > 0) throw new Error(`Unexpected ${this.#next()}`);
    return value;
  }

  #value(): unknown {
    const token = this.#next();
    if (WORDS.has(token)) return WORDS.get(token);
    if (token.startsWith("'"))
      return token.slice(1, -1).replace(/\\([^])/g, (_, it) => ESCAPES[it] ?? it);
    if (/^-?[\d.]/.test(token)) return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
    if (token === '{') return this.#map();
    if (token === '(') return new Shown(this.#element('(', ')'));
    if (token === '<') return this.#path();
    if (token !== '[') throw new Error(`Unexpected ${token}`);
    if (this.#tokens.at(-1) === ':') return new Shown(this.#element('[', ']'));
    return this.#until(']', () => this.#value());
  }

  #map(): Record<string, unknown> {
    const entry = () => [this.#next().replaceAll('`', ''), this.#next() && this.#value()];
    return Object.fromEntries(this.#until('}', entry));
  }

  #element(open: string, close: string): string {
    const names: string[] = [];
    while (this.#take(':')) names.push(this.#next());
    const properties = this.#take('{') ? this.#map() : {};
    this.#next();
    return element(open, names, properties, close);
  }

  #path(): Shown {
    let text = '<';
    while (this.#tokens.length > 0) {
      const token = this.#next();
      const ends = token === '>' && text.endsWith(')');
      if (token === '(') text += this.#element('(', ')');
      else text += token === '[' ? this.#element('[', ']') : token;
      if (ends) break;
    }
    return new Shown(text);
  }

  #until<T>(close: string, read: () => T): T[] {
    const items: T[] = [];
    for (; !this.#take(close); this.#take(',')) items.push(read());
    return items;
  }

  #take(token: string): boolean {
    return this.#tokens.at(-1) === token && this.#next() === token;
  }

  #next(): string {
    const token = this.#tokens.pop();
    if (token === undefined) throw new Error('The value ends too soon');
    return token;
  }
}

export function readValue(text: string): unknown {
  return new Reader(text).whole();
}

/** A value as a query or a procedure must give it, so that a whole float stays one. */
export function asGiven(value: unknown): unknown {
  if (typeof value === 'number') return float(value);
  if (Array.isArray(value)) return value.map(asGiven);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asGiven(item)]));
}

/** One text for all values that the kit takes for the same. */
export function show(value: unknown, anyListOrder = false): string {
  if (value instanceof Shown) return value.text;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return `${value}f`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof GraphNode) return element('(', value.labels, value.properties, ')');
  if (value instanceof GraphRelationship) return element('[', [value.type], value.properties, ']');
  if (Array.isArray(value)) {
    const items = value.map((item) => show(item, anyListOrder));
    return `[${(anyListOrder ? items.sort() : items).join(', ')}]`;
  }
  if ('start' in value && 'relationships' in value) return showPath(value as Path);
  const entries = Object.entries(value).map(([key, item]) => `${key}: ${show(item, anyListOrder)}`);
  return `{${entries.sort().join(', ')}}`;
}

function element(
  open: string,
  names: readonly string[],
  properties: object,
  close: string,
): string {
  return `${open}${names
    .map((name) => `:${name}`)
    .sort()
    .join('')} ${show(properties)}${close}`;
}

function showPath({ start, nodes, relationships }: Path): string {
  const hops = relationships.map((it, at) => {
    const arrow = it.startId === nodes[at]?.id ? `-${show(it)}->` : `<-${show(it)}-`;
    return arrow + show(nodes[at + 1]);
  });
  return `<${show(start)}${hops.join('')}>`;
}
