import { quote } from '../../core/describe.js';
import type { CypherError } from '../../core/errors.js';
import { compileFault, unsupported } from './faults.js';
import { is, spot, type Token } from './lexer.js';
import * as T from './tokens.js';

/**
 * Cypher that is not built, as it looks where the grammar stops: the tokens in upper case between
 * spaces, with `▸` before the one that stopped it.
 */
const NOT_BUILT: readonly (readonly [looks: RegExp, what: string, advice?: string])[] = [
  [/▸(LOAD CSV|USING PERIODIC)/, 'LOAD CSV', 'Use kithgraph import, or UNWIND a parameter.'],
  [/▸USING (INDEX|SCAN|JOIN)/, 'A USING hint', 'Leave it out: Postgres chooses the indexes.'],
  [/CALL ▸[{(]/, 'CALL with a subquery', 'Use WITH, EXISTS { } or a pattern comprehension.'],
  [/COLLECT \{ (\w+ )?▸/, 'COLLECT { }', 'Use a pattern comprehension.'],
  [/CREATE UNIQUE ▸|▸RELATE /, 'CREATE UNIQUE', 'Use MERGE.'],
  [/^▸PROFILE /, 'PROFILE', 'Use EXPLAIN.'],
  [/^▸CYPHER /, 'A CYPHER prefix', 'Leave it out: both dialects are read.'],
  [/^▸USE /, 'USE', 'Connect to the schema of the graph.'],
  [/^▸SHOW /, 'SHOW'],
  [/^EXPLAIN (▸DROP|CREATE (INDEX|CONSTRAINT) ▸)/, 'EXPLAIN of a command on the schema'],
  [
    /^(▸(ALTER|GRANT|DENY|REVOKE) |(CREATE |DROP ▸)(DATABASE|USER|ROLE|ALIAS) )/,
    'Administration of databases and users',
    'Use those of Postgres.',
  ],
  [/^CREATE (FULLTEXT|TEXT|POINT|VECTOR|LOOKUP) ▸INDEX/, 'This kind of index'],
  [/▸OPTIONS \{/, 'OPTIONS on an index or a constraint'],
  [/IS (\w+ )?▸KEY/, 'A key constraint', 'Use IS UNIQUE.'],
  [/IS ▸NOT NULL|ASSERT EXISTS \( /, 'An existence constraint', 'Declare it in a model.'],
  [/IS (NOT )?▸(: :|TYPED)|: ▸: /, 'A type predicate'],
  [/IS (NOT )?▸(NF\w+ )?NORMALIZED/, 'IS NORMALIZED'],
  [/: (\S+ ▸[|&]|▸[!%(])/, 'A label expression', 'Test the labels in WHERE: n:A OR n:B.'],
  [/\( (\w+ )?(: \w+ )*▸WHERE |- \[ [^\]]*▸WHERE /, 'WHERE inside a pattern', 'Put it after.'],
  [
    /(MATCH|[=,]) \( ▸\(|\) ▸\( \(|- (> )?▸(\{ [\d,]|[+*] \()/,
    'A quantified path pattern',
    'Use *1..3.',
  ],
  [/(SHORTEST ▸\d|(ANY|ALL) ▸SHORTEST)/, 'A path selector', 'Use shortestPath().'],
  [/▸! = /, 'The operator !=', 'Use <>.'],
  [/▸\| \| /, 'The operator ||', 'Use +.'],
  [/\. \S+ ▸[?!] /, 'A ? or ! after a property', 'A missing property is null: use IS NULL.'],
];

/** Tokens on each side of the fault by which a feature is known. */
const NEAR = 8;

function surroundings(tokens: readonly Token[], stop: Token): string {
  const at = tokens.indexOf(stop);
  const near = tokens.slice(Math.max(0, at - NEAR), at + NEAR);
  const shown = (token: Token): string =>
    is(token, T.Text, T.QuotedName) ? '_' : token.image.slice(0, 20).toUpperCase();
  return near.map((token) => `${token === stop ? '▸' : ''}${shown(token)} `).join('');
}

/** The error for the token at which the grammar stopped. */
export function syntaxFault(
  text: string,
  tokens: readonly Token[],
  stop: Token,
  expected: string,
): CypherError {
  const at = spot(text, stop);
  if (is(stop, T.Unclosed)) {
    const closer = stop.image.startsWith('/') ? '*/' : stop.image.charAt(0);
    return compileFault('UnexpectedSyntax', `Expected a ${closer} to close what opens here.`, at);
  }
  const looks = surroundings(tokens, stop);
  const feature = NOT_BUILT.find(([pattern]) => pattern.test(looks));
  if (feature) return unsupported(feature[1], at, feature[2]);

  const found = is(stop, T.End) ? 'the query ends' : `found ${quote(stop.image)}`;
  const reserved =
    is(stop, T.Word) && !is(stop, T.Name) && is(stop.next, T.CloseParen, T.Colon, T.Dot);
  const advice = reserved ? ' As a variable, that word needs backticks.' : '';
  const foreign = is(stop, T.Stray) && stop.image > '\u007f';
  const detail = foreign ? 'InvalidUnicodeCharacter' : 'UnexpectedSyntax';
  return compileFault(detail, `Expected ${expected}, but ${found}.${advice}`, at);
}
