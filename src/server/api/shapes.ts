import { types } from 'node:util';
import { isPlainObject } from '../../core/describe.js';
import { LimitError } from '../../core/errors.js';
import { originOf } from '../../core/origin.js';
import type { Path } from '../../core/path.js';
import type { StoredRecord, Table } from '../../core/records.js';
import { unsaved } from '../../core/reference.js';
import { Float } from '../../core/values/value-types.js';
import type { Exchange } from '../exchange.js';
import type { ExtensionMethod } from '../extension.js';
import { pastLimit } from '../http-error.js';
import type { Reply } from '../reply.js';
import { DATA } from './operation.js';
import { NODE_LINKS } from './schemas.js';

interface Entity {
  readonly id: number;
}

const LINKS = Object.entries(NODE_LINKS).map(([name, rest]) => [`,"${name}":"`, `${rest}"`]);

/** Far deeper than any limit on input, and far from the end of the stack. */
const DEEPEST = 500;

/**
 * Writes answers as JSON text. Properties go out in their stored text, which no object of
 * JavaScript could carry: it tells 2.0 from 2, and tags dates and bigints. The server's own URLs
 * hold nothing that JSON escapes.
 */
export class Shapes {
  /** The URL that the graph's routes begin with. */
  readonly base: string;
  readonly #exchange: Exchange;

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
    this.base = exchange.root + DATA;
  }

  url(table: Table, id: number): string {
    return `${this.base}/${table}/${id}`;
  }

  record(entity: Entity): StoredRecord {
    const record = originOf(entity)?.record;
    if (record === undefined) throw unsaved(entity, 'An answer');
    return record;
  }

  /** @param more Further fields. */
  entity(entity: Entity, more?: object): string {
    const record = this.record(entity);
    const table = 'labels' in record ? 'node' : 'relationship';
    const self = this.url(table, record.id);
    let text = `{"self":"${self}","data":${record.properties}`;
    text += `,"extensions":${JSON.stringify(this.extensions(table, record.id))}`;
    if ('labels' in record) for (const [before, after] of LINKS) text += before + self + after;
    else {
      text += `,"start":"${this.url('node', record.startId)}"`;
      text += `,"end":"${this.url('node', record.endId)}","type":${JSON.stringify(record.type)}`;
      text += `,"properties":"${self}/properties","property":"${self}/properties/{key}"`;
    }
    return more === undefined ? `${text}}` : `${text},${JSON.stringify(more).slice(1)}`;
  }

  /** @param full Whole nodes and relationships, and not their URLs. */
  path(path: Path<Entity, Entity> & { readonly weight?: number }, full = false): string {
    const shapeOf = (table: Table) => (entity: Entity) =>
      full ? this.entity(entity) : `"${this.url(table, entity.id)}"`;
    const node = shapeOf('node');
    const ends = `"start":${node(path.start)},"end":${node(path.end)}`;
    const nodes = this.#join(path.nodes, node);
    const relationships = this.#join(path.relationships, shapeOf('relationship'));
    const weight = path.weight === undefined ? '' : `,"weight":${floatText(path.weight)}`;
    const length = `"length":${path.length}${weight}`;
    return `{${ends},"nodes":[${nodes}],"relationships":[${relationships}],${length}}`;
  }

  /** The URL of each method that applies, by extension. */
  extensions(extended: ExtensionMethod['extends'], id?: number): object {
    const place = id === undefined ? extended : `${extended}/${id}`;
    const found: [string, object][] = [];
    for (const [name, methods] of this.#exchange.settings.extensions) {
      const urls = [...methods]
        .filter(([, method]) => method.extends === extended)
        .map(([method]) => [method, `${this.base}/ext/${name}/${place}/${method}`] as const);
      if (urls.length > 0) found.push([name, Object.fromEntries(urls)]);
    }
    return Object.fromEntries(found);
  }

  /** The results of a request, within the server's limits. */
  list<T>(items: readonly T[], shapeOf: (item: T) => string): string {
    const { limits } = this.#exchange.settings;
    if (items.length > limits.results) throw pastLimit(limits, 'results');
    return `[${this.#join(items, shapeOf)}]`;
  }

  /** @param floats Whether every number is a float, as where integers come as bigints. */
  value(value: unknown, floats: boolean, depth = 0): string {
    if (typeof value === 'bigint') {
      return Number.isSafeInteger(Number(value)) ? `${value}` : `{"$bigint":"${value}"}`;
    }
    if (typeof value === 'number' || value instanceof Float) {
      return !floats && Number.isSafeInteger(value) ? `${+value}` : floatText(+value);
    }
    if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
    if (types.isDate(value)) return JSON.stringify({ $date: value });
    if (isEntity(value)) return this.entity(value);
    if (isPath(value)) return this.path(value);
    if (depth > DEEPEST) throw new LimitError('The answer is circular, or nested too deep.');
    const inner = (item: unknown): string => this.value(item, floats, depth + 1);
    if (isIterable(value) && !(value instanceof Map)) return `[${this.#join(value, inner)}]`;
    const own = value instanceof Map || isPlainObject(value);
    if (!own && 'toJSON' in value) return inner(JSON.parse(JSON.stringify(value)));
    const entries: Iterable<[unknown, unknown]> =
      value instanceof Map ? value : Object.entries(value).filter(([, it]) => it !== undefined);
    return `{${this.#join(entries, ([key, it]) => `${JSON.stringify(String(key))}:${inner(it)}`)}}`;
  }

  /** Refuses an answer past the limit. While it grows, only its length is watched. */
  checked(reply: Reply): Reply {
    const { limits } = this.#exchange.settings;
    const { body = '' } = reply;
    if (body.length * 3 > limits.answerBytes && Buffer.byteLength(body) > limits.answerBytes) {
      throw pastLimit(limits, 'answerBytes');
    }
    return reply;
  }

  #join<T>(items: Iterable<T>, shapeOf: (item: T) => string): string {
    const { limits } = this.#exchange.settings;
    let text = '';
    for (const item of items) {
      text += text === '' ? shapeOf(item) : `,${shapeOf(item)}`;
      if (text.length > limits.answerBytes) throw pastLimit(limits, 'answerBytes');
    }
    return text;
  }
}

/** JSON has no NaN and no infinities, so those are strings. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  return /^-?\d+$/.test(`${value}`) ? `${value}.0` : `${value}`;
}

function isEntity(value: unknown): value is Entity {
  return originOf(value) !== undefined;
}

function isPath(value: object): value is Path<Entity, Entity> {
  const { start, end, nodes, relationships, length } = value as Partial<Path<unknown, unknown>>;
  const parts = [nodes, relationships];
  const whole = parts.every((part) => Array.isArray(part) && part.every(isEntity));
  return whole && isEntity(start) && isEntity(end) && length === relationships?.length;
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}
