import { JsonFault, Numeral, parseExact, type ExactJson } from '../../bulk/jsonl/exact-json.js';
import { quote } from '../../core/describe.js';
import { badRequest, type HttpError } from '../http-error.js';

export type JsonObject = ReadonlyMap<string, ExactJson>;

export function parseBody(text: string, levels: number): ExactJson | undefined {
  try {
    return text.trim() === '' ? undefined : parseExact(text, levels);
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
    const place = `at character ${error.index + 1}`;
    throw badRequest(`The body cannot be read as JSON: ${error.message}, ${place}.`);
  }
}

/** One value of a body, with the name that a message calls it by. Null counts as absent. */
export class Field {
  readonly value: Exclude<ExactJson, null> | undefined;

  constructor(
    value: ExactJson | undefined,
    readonly name = 'The body',
  ) {
    this.value = value ?? undefined;
  }

  /** This, or `undefined` if it is absent: `field.given?.text()`. */
  get given(): this | undefined {
    return this.value === undefined ? undefined : this;
  }

  text(): string {
    if (typeof this.value === 'string') return this.value;
    throw this.mustBe('a string');
  }

  /** A string, a number or a boolean, as text. */
  asText(): string {
    const { value } = this;
    if (value instanceof Numeral) return value.text;
    if (typeof value === 'string' || typeof value === 'boolean') return String(value);
    throw this.mustBe('a string, a number or a boolean');
  }

  flag(): boolean {
    const { value } = this;
    if (value === true || value === 'true') return true;
    if (value === false || value === 'false') return false;
    throw this.mustBe('true or false');
  }

  /** Older clients send some numbers as text, and a query string has nothing else. */
  number(): number {
    const text = this.value instanceof Numeral ? this.value.text : this.value;
    const number = typeof text === 'string' && /^-?\d/.test(text) ? Number(text) : NaN;
    if (Number.isFinite(number)) return number;
    throw this.mustBe('a number');
  }

  integer(least = -Infinity): number {
    const number = this.number();
    if (Number.isSafeInteger(number) && number >= least) return number;
    throw this.mustBe(least === -Infinity ? 'a whole number' : `a whole number from ${least} up`);
  }

  /** The id in the URL of a node or relationship, which is read from its last slash on. */
  id(): number {
    const text = this.value instanceof Numeral ? this.value.text : this.value;
    const last = typeof text === 'string' ? text.slice(text.lastIndexOf('/') + 1) : '';
    if (/^\d+$/.test(last) && Number.isSafeInteger(Number(last))) return Number(last);
    throw this.mustBe('a URL that ends in an id');
  }

  choice<T extends string>(choices: readonly T[]): T {
    const choice = choices.find((it) => it === this.value);
    if (choice !== undefined) return choice;
    throw this.mustBe(`one of ${choices.join(', ')}`);
  }

  list(): Field[] {
    if (!Array.isArray(this.value)) throw this.mustBe('a list');
    return this.value.map((item, at) => new Field(item, `${this.name}[${at}]`));
  }

  /** An absent one is empty. */
  object(): JsonObject {
    if (this.value === undefined) return new Map();
    if (this.value instanceof Map) return this.value;
    throw this.mustBe('an object');
  }

  /** Refuses unknown fields, so that a misspelt one is not ignored. */
  fields({ properties }: { readonly properties: object }): (name: string) => Field {
    const object = this.object();
    for (const key of object.keys()) {
      if (Object.hasOwn(properties, key)) continue;
      const known = Object.keys(properties).join(', ') || 'none';
      throw badRequest(`${this.name} has no field ${quote(key)}. It takes ${known}.`);
    }
    const prefix = this.name === 'The body' ? '' : `${this.name}.`;
    return (name) => new Field(object.get(name), prefix + name);
  }

  mustBe(what: string): HttpError {
    const absent = this.value === undefined;
    return badRequest(`${this.name} ${absent ? 'is missing, and ' : ''}must be ${what}.`);
  }
}
