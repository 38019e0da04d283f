import type { IToken } from 'chevrotain';
import { nameFault } from '../../core/arguments.js';
import { textFault } from '../../core/values/text.js';
import type { Body, Clause } from './grammar.js';
import { made, type IndexQuery } from './index-query.js';
import { MOST_EDITS } from './queries.js';
import { SyntaxFault } from './syntax-fault.js';
import { And, Not, Or, Plus, Quoted } from './tokens.js';

/** What holds where the text does not say. */
export interface Defaults {
  readonly key: string | undefined;
  readonly operator: 'AND' | 'OR';
}

type Occurrence = 'must' | 'should' | 'mustNot';

/** As in Lucene, AND and OR bear on just the clauses beside them: `a AND b OR c` is `+a +b c`. */
export function meaningOf(clauses: readonly Clause[], defaults: Defaults): IndexQuery {
  const parts: { occurs: Occurrence; readonly query: IndexQuery }[] = [];
  for (const clause of clauses) {
    const [conjunction, modifier] = [clause.conjunction?.tokenType, clause.modifier?.tokenType];
    const previous = parts.at(-1);
    if (previous !== undefined && previous.occurs !== 'mustNot') {
      if (conjunction === And) previous.occurs = 'must';
      if (conjunction === Or && defaults.operator === 'AND') previous.occurs = 'should';
    }
    const required =
      defaults.operator === 'AND' ? conjunction !== Or : conjunction === And || modifier === Plus;
    const occurs = modifier === Not ? 'mustNot' : required ? 'must' : 'should';
    parts.push({ occurs, query: clauseQuery(clause, defaults) });
  }
  const [first] = parts;
  if (first !== undefined && parts.length === 1 && first.occurs !== 'mustNot') return first.query;
  const those = (occurs: Occurrence): IndexQuery[] =>
    parts.filter((part) => part.occurs === occurs).map(({ query }) => query);
  return made({
    kind: 'bool',
    must: those('must'),
    should: those('should'),
    mustNot: those('mustNot'),
  });
}

function clauseQuery({ field, body, boost }: Clause, defaults: Defaults): IndexQuery {
  const key = field === undefined ? defaults.key : plainText(field);
  if (field !== undefined && nameFault(key) !== undefined) {
    throw new SyntaxFault(field.startOffset, 'a shorter key');
  }
  const isAll = field?.image === '*' && body.kind === 'word' && body.text.image === '*';
  const query = isAll ? made({ kind: 'all' }) : bodyQuery(body, { ...defaults, key });
  return boost ? made({ kind: 'boost', query, factor: numberIn(boost) }) : query;
}

function bodyQuery(body: Body, defaults: Defaults): IndexQuery {
  if (body.kind === 'group') return meaningOf(body.clauses, defaults);
  const { key } = defaults;
  if (key === undefined) {
    const { startOffset } = body.kind === 'range' ? body.parts[0] : body.text;
    throw new SyntaxFault(startOffset, 'a key and a colon, since there is no default key');
  }
  if (body.kind === 'range') {
    const [open, low, high, close] = body.parts;
    const bound = (name: string, token: IToken): object =>
      token.image === '*' ? {} : { [name]: plainText(token) };
    const lower = bound(open.image === '[' ? 'gte' : 'gt', low);
    return made({
      kind: 'range',
      key,
      ...lower,
      ...bound(close.image === ']' ? 'lte' : 'lt', high),
    });
  }
  if (body.kind === 'word') return made(wordQuery(key, body.text, body.tilde));
  const slop = body.tilde ? Math.floor(numberIn(body.tilde)) : 0;
  return made({ kind: 'phrase', key, text: plainText(body.text), slop });
}

function wordQuery(key: string, word: IToken, tilde: IToken | undefined): IndexQuery {
  const text = plainText(word);
  const signs = word.image.replace(/\\[^]/g, '_');
  if (!/[*?]/.test(signs)) {
    if (tilde === undefined) return { kind: 'term', key, value: text };
    return { kind: 'fuzzy', key, text, edits: editsOf(tilde, text) };
  }
  if (tilde !== undefined) throw new SyntaxFault(tilde.startOffset, 'no ~ after a wildcard');
  if (signs === '*') return { kind: 'exists', key };
  if (/^[^*?]+\*$/.test(signs)) return { kind: 'prefix', key, text: text.slice(0, -1) };
  return { kind: 'wildcard', key, pattern: unescaped(word, (it) => it.replace(/[*?\\]/, '\\$&')) };
}

/** A fraction is the older way to say it: the share of the term that must stay. */
function editsOf(tilde: IToken, text: string): number {
  if (tilde.image === '~') return MOST_EDITS;
  const given = numberIn(tilde);
  if (Number.isInteger(given)) return Math.min(given, MOST_EDITS);
  if (given > 1) throw new SyntaxFault(tilde.startOffset, 'a whole number of edits after ~');
  // In floats, 1 - 0.8 is a little less than a fifth.
  return Math.min(Math.floor((1 - given) * [...text].length + 1e-9), MOST_EDITS);
}

function numberIn({ image }: IToken): number {
  return Math.min(Number(image.slice(1)), Number.MAX_SAFE_INTEGER);
}

function plainText(token: IToken): string {
  const text = unescaped(token, (character) => character);
  return token.tokenType === Quoted ? text.slice(1, -1) : text;
}

/** @param write Gives the text for a character that was escaped. */
function unescaped({ image, startOffset }: IToken, write: (character: string) => string): string {
  const text = image.replace(/\\(u[\da-fA-F]{4}|[^])/g, (_, escape: string, at: number) => {
    if (escape === 'u') throw new SyntaxFault(startOffset + at, 'four hex digits after \\u');
    return write(escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : escape);
  });
  if (textFault(text) === undefined) return text;
  throw new SyntaxFault(startOffset, 'characters that Postgres can store');
}
