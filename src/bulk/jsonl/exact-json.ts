/** A number as it was written, since `JSON.parse` drops the fraction of 1.0 and rounds 2^53 + 1. */
export class Numeral {
  constructor(readonly text: string) {}
}

export type ExactJson = string | boolean | null | Numeral | ExactJson[] | Map<string, ExactJson>;

/** Why a text is not JSON, or is nested too deep, and at which index. */
export class JsonFault extends Error {
  constructor(
    message: string,
    readonly index: number,
    readonly tooDeep = false,
  ) {
    super(message);
  }
}

const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const NOT_FINITE = /NaN|-?Infinity/y;
const [QUOTE, BACKSLASH, SPACE] = [34, 92, 32];

/** Parses JSON of at most `levels` of arrays and objects. A key that comes twice is a fault. */
export function parseExact(text: string, levels: number): ExactJson {
  const parser = new Parser(text);
  const value = parser.value(levels);
  if (parser.peek() !== undefined) throw parser.expected('nothing more');
  return value;
}

class Parser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  value(levels: number): ExactJson {
    const sign = this.peek();
    if (sign === '"') return this.#string();
    if (sign !== '{' && sign !== '[') return this.#literal();
    if (levels === 0) throw new JsonFault('it is nested too deep', this.#at, true);
    this.#at++;
    return sign === '{' ? this.#object(levels - 1) : this.#array(levels - 1);
  }

  /** The next sign that is no white space. */
  peek(): string | undefined {
    for (; ; this.#at++) {
      const sign = this.#text[this.#at];
      if (sign !== ' ' && sign !== '\t' && sign !== '\n' && sign !== '\r') return sign;
    }
  }

  expected(what: string): JsonFault {
    const ended = this.#at >= this.#text.length;
    return new JsonFault(ended ? 'it ends too soon' : `${what} was expected`, this.#at);
  }

  #object(levels: number): Map<string, ExactJson> {
    const fields = new Map<string, ExactJson>();
    if (this.#take('}')) return fields;
    do {
      if (this.peek() !== '"') throw this.expected('a key in double quotes');
      const start = this.#at;
      const key = this.#string();
      if (fields.has(key)) throw new JsonFault('a key comes twice in one object', start);
      if (!this.#take(':')) throw this.expected('a colon');
      fields.set(key, this.value(levels));
    } while (this.#take(','));
    if (!this.#take('}')) throw this.expected('a comma or }');
    return fields;
  }

  #array(levels: number): ExactJson[] {
    const items: ExactJson[] = [];
    if (this.#take(']')) return items;
    do items.push(this.value(levels));
    while (this.#take(','));
    if (!this.#take(']')) throw this.expected('a comma or ]');
    return items;
  }

  #string(): string {
    const [text, start] = [this.#text, this.#at];
    let plain = true;
    let end = start + 1;
    for (let code; (code = text.charCodeAt(end)) !== QUOTE; end += code === BACKSLASH ? 2 : 1) {
      if (end >= text.length) throw new JsonFault('a string is never closed', start);
      if (code === BACKSLASH || code < SPACE) plain = false;
    }
    this.#at = end + 1;
    try {
      // A JSON text that starts with a quote is a string.
      return plain
        ? text.slice(start + 1, end)
        : (JSON.parse(text.slice(start, end + 1)) as string);
    } catch {
      throw new JsonFault('a string holds an unknown escape or a raw control character', start);
    }
  }

  #literal(): ExactJson {
    const word = this.#match(LITERAL);
    if (word === undefined) {
      const number = this.#match(NOT_FINITE);
      throw number
        ? new JsonFault(`${number} cannot be stored`, this.#at)
        : this.expected('a value');
    }
    this.#at += word.length;
    if (word === 'null') return null;
    return word === 'true' || word === 'false' ? word === 'true' : new Numeral(word);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0];
  }

  #take(sign: string): boolean {
    if (this.peek() !== sign) return false;
    this.#at++;
    return true;
  }
}
