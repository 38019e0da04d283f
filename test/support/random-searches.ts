import fc from 'fast-check';
import { escapeQuery, Queries, type IndexConfig, type IndexQuery } from 'kithgraph';

export type Value = string | number;
export type Document = readonly (readonly [key: string, value: Value])[];

/** One query in both of its forms, and what it means. */
export interface Search {
  readonly text: string;
  readonly object: IndexQuery;
  matches(document: Document, config: IndexConfig): boolean;
  /** For a range of numbers alone. */
  readonly range?: { readonly key: string; admits(value: Value): boolean };
}

const keys = fc.constantFrom('p', 'q');
const letters = fc.constantFrom(...'aaabbbB%_\\é😀');
const word = fc.string({ unit: letters, minLength: 1, maxLength: 5 });
const shortWord = fc.constantFrom('a', 'b', 'B', 'ab');
/** Longer than what a btree is given of a text. */
const longWord = word.map((it) => 'a'.repeat(254) + it);
const anyWord = fc.oneof({ arbitrary: word, weight: 4 }, { arbitrary: shortWord, weight: 4 }, longWord);
const sentence = (maxLength: number) =>
  fc.array(shortWord, { minLength: 2, maxLength }).map((words) => words.join(' '));
const number = fc.integer({ min: -20, max: 120 }).map((it) => it / 2);

export const documents: fc.Arbitrary<Document> = fc.array(
  fc.tuple(keys, fc.oneof(anyWord, word, sentence(7), number, number.map(String))),
  { minLength: 1, maxLength: 4 },
);

export const byCodePoint = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));

const fold = (text: string, config: IndexConfig) => (config.toLowerCase ? text.toLowerCase() : text);
const wordsOf = (text: string, config: IndexConfig) =>
  config.type === 'exact' ? [fold(text, config)] : fold(text, config).split(' ');

function leaf(
  key: string,
  text: string,
  object: IndexQuery,
  ofWords: (words: string[], config: IndexConfig) => boolean,
  ofNumber: (value: number) => boolean = () => false,
): Search {
  const matches: Search['matches'] = (document, config) =>
    document.some(
      ([name, value]) =>
        name === key &&
        (typeof value === 'number' ? ofNumber(value) : ofWords(wordsOf(value, config), config)),
    );
  return { text: `${key}:${text}`, object, matches };
}

/** Tries every way to give each word of the phrase an occurrence of its own. */
function hasPhrase(words: string[], phrase: string[], slop: number, used: number[] = []): boolean {
  const offsets = used.map((place, at) => place - at);
  if (Math.max(...offsets) - Math.min(...offsets) > slop) return false;
  if (used.length === phrase.length) return true;
  return words.some(
    (it, place) =>
      it === phrase[used.length] &&
      !used.includes(place) &&
      hasPhrase(words, phrase, slop, [...used, place]),
  );
}

/** The Damerau-Levenshtein distance, by Lowrance and Wagner's recurrence. */
function distance(a: string[], b: string[]): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const k = a.slice(0, i - 1).lastIndexOf(b[j - 1]!) + 1;
      const l = b.slice(0, j - 1).lastIndexOf(a[i - 1]!) + 1;
      table[i]![j] = Math.min(
        table[i - 1]![j - 1]! + Number(a[i - 1] !== b[j - 1]),
        table[i - 1]![j]! + 1,
        table[i]![j - 1]! + 1,
        k && l ? table[k - 1]![l - 1]! + (i - k) + (j - l) - 1 : Infinity,
      );
    }
  }
  return table[a.length]![b.length]!;
}

function fits([sign, ...pattern]: string[], text: string[]): boolean {
  if (sign === undefined) return text.length === 0;
  if (sign !== '*') return !!text[0] && [text[0], '?'].includes(sign) && fits(pattern, text.slice(1));
  if (pattern[0] === '*') return fits(pattern, text);
  return [...text, ''].some((_, at) => fits(pattern, text.slice(at)));
}

const terms = fc.tuple(keys, fc.oneof(anyWord, number.map(String))).map(([key, text]) =>
  leaf(
    key,
    escapeQuery(text),
    Queries.term(key, text),
    (words, config) => words.includes(fold(text, config)),
    (value) => String(value) === text,
  ),
);

const phrases = fc
  .tuple(keys, sentence(3), fc.nat(3))
  .map(([key, text, slop]) =>
    leaf(key, `"${text}"~${slop}`, Queries.phrase(key, text, { slop }), (words, config) =>
      hasPhrase(words, wordsOf(text, config), slop),
    ),
  );

const prefixes = fc
  .tuple(keys, anyWord)
  .map(([key, text]) =>
    leaf(key, `${escapeQuery(text)}*`, Queries.prefix(key, text), (words, config) =>
      words.some((it) => it.startsWith(fold(text, config))),
    ),
  );

const wildcards = fc
  .tuple(keys, fc.array(fc.oneof(letters, fc.constantFrom('*', '?')), { maxLength: 3 }), fc.nat(3))
  .map(([key, given, at]) => {
    const signs = given.toSpliced(at, 0, '*');
    const pattern = signs.join('').replaceAll('\\', '\\\\');
    return leaf(
      key,
      pattern,
      Queries.wildcard(key, pattern),
      (words, config) => words.some((it) => fits([...fold(signs.join(''), config)], [...it])),
      () => signs.every((sign) => sign === '*'),
    );
  });

const fuzzies = fc.tuple(keys, word, fc.nat(2)).map(([key, text, edits]) =>
  leaf(key, `${escapeQuery(text)}~${edits}`, Queries.fuzzy(key, text, { edits }), (words, config) =>
    words.some((it) => it.length < 20 && distance([...it], [...fold(text, config)]) <= edits),
  ),
);

function ranges(bound: fc.Arbitrary<string>): fc.Arbitrary<Search> {
  return fc.tuple(keys, bound, bound, fc.boolean(), fc.boolean()).map(([key, low, high, l, h]) => {
    const within = (above: number, below: number) =>
      (above > 0 || (l && above === 0)) && (below < 0 || (h && below === 0));
    const ofText = (it: string, from = low, to = high) =>
      within(byCodePoint(it, from), byCodePoint(it, to));
    const ofNumber = (it: number) => within(it - Number(low), it - Number(high));
    const search = leaf(
      key,
      `${l ? '[' : '{'}${escapeQuery(low)} TO ${escapeQuery(high)}${h ? ']' : '}'}`,
      Queries.range(key, { [l ? 'gte' : 'gt']: low, [h ? 'lte' : 'lt']: high }),
      (words, config) => words.some((it) => ofText(it, fold(low, config), fold(high, config))),
      ofNumber,
    );
    const admits = (it: Value) => (typeof it === 'number' ? ofNumber(it) : ofText(it));
    return { ...search, range: { key, admits } };
  });
}

export const numberRanges = ranges(number.map(String));

const everything = fc.constant<Search>({ text: '*:*', object: Queries.all(), matches: () => true });
const leaves = [terms, terms, phrases, prefixes, wildcards, fuzzies, ranges(anyWord), numberRanges];

function joined(parts: [sign: string, part: Search][]): Search {
  const [must, should, mustNot] = ['+', '', '-'].map((sign) =>
    parts.filter(([it]) => it === sign).map(([, part]) => part),
  ) as [Search[], Search[], Search[]];
  const objects = (some: Search[]) => some.map(({ object }) => object);
  return {
    text: `(${parts.map(([sign, { text }]) => sign + text).join(' ')})`,
    object: Queries.bool({ must: objects(must), should: objects(should), mustNot: objects(mustNot) }),
    matches(document, config) {
      const holds = (part: Search) => part.matches(document, config);
      return (must.length > 0 ? must.every(holds) : should.some(holds)) && !mustNot.some(holds);
    },
  };
}

function boosted({ text, object, matches }: Search): Search {
  return { text: `(${text})^2.5`, object: Queries.boost(object, 2.5), matches };
}

/** Queries of every kind, nested up to this depth. */
export function searches(depth: number): fc.Arbitrary<Search> {
  if (depth === 0) return fc.oneof(...leaves, ...leaves, everything);
  const part = searches(depth - 1);
  const clause = fc.tuple(fc.constantFrom('+', '', '', '-'), part);
  const group = fc.array(clause, { minLength: 1, maxLength: 3 }).map(joined);
  // A long run of clauses of one kind is compiled in a way of its own.
  const runs = leaves.map((kind) => {
    const many = fc.array(kind, { minLength: 10, maxLength: 12 });
    return fc
      .tuple(clause, fc.constantFrom('', '-'), many)
      .map(([first, sign, rest]) => joined([first, ...rest.map((it): [string, Search] => [sign, it])]));
  });
  return fc.oneof(searches(0), group, group, part.map(boosted), fc.oneof(...runs));
}
