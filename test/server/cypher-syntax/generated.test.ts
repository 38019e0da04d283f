import fc from 'fast-check';
import { CypherError, LimitError } from 'kithgraph';
import { expect, test } from 'vitest';
import { check } from '../../../src/cypher/check/check.js';
import { parse, parseExpression, parseScript } from '../../../src/cypher/syntax/parse.js';
import { print, printExpression } from '../../../src/cypher/syntax/print.js';
import { FREE_WORDS, RESERVED_WORDS } from '../../../src/cypher/syntax/words.js';
import { randomExpression, randomStatement } from '../../support/random-trees.js';

const RUNS = { seed: 7, numRuns: 400 };

test('a printed expression parses back to the same tree', () => {
  fc.assert(
    fc.property(randomExpression, (tree) => {
      expect(parseExpression(printExpression(tree)), printExpression(tree)).toStrictEqual(tree);
    }),
    RUNS,
  );
});

test('a printed statement parses back to the same tree', () => {
  fc.assert(
    fc.property(randomStatement, (tree) => {
      expect(parse(print(tree)), print(tree)).toStrictEqual(tree);
    }),
    RUNS,
  );
});

const SAMPLES = [
  'MATCH p = (a:A {x: 1})-[r:T|U*1..$n]->(b) WHERE a.x < b.x <= 3 AND NOT (a)-->() RETURN p, r',
  'START a=node(1, 2), b=node({0}) MATCH p = a-[:T]->c-[r?:U*0..{1}]->b WHERE has(a.x) RETURN *',
  'START n=node:people(name:A*), r=rel:links(k = "v") RETURN extract(x IN [n, r] : x.name)',
  'UNWIND [1, 2.5, 0x1F] AS x WITH DISTINCT x, count(*) AS c ORDER BY x DESC LIMIT 2 RETURN c',
  'MERGE (a:A {k: $k}) ON CREATE SET a += {b: 1} FOREACH (x IN [a] | REMOVE x:A, x.b) DELETE a',
  'MATCH (a) WHERE EXISTS { MATCH (a)--(b) WITH b, a WHERE b:B } RETURN a {.*, n: [(a)--(c) | c]}',
  "RETURN CASE WHEN 'a' =~ '\\u0061' THEN reduce(s = 0, x IN [1][0..] | s + x) END AS it",
  'CREATE CONSTRAINT one IF NOT EXISTS FOR (n:A) REQUIRE (n.a, n.b) IS UNIQUE',
];

const piece = fc.oneof(
  fc.constantFrom(...RESERVED_WORDS, ...FREE_WORDS),
  fc.constantFrom(...'()[]{}<>-+*/%^=~.,:;|?!$\'"`\\\n\0—😀\ud800', '..', '//', '/*', '-->'),
  fc.constantFrom('a', 'b', '0', '1.5', '1e999', '09', '9'.repeat(20), '$a', '{0}', 'count('),
);

/** A valid query, with a few of its pieces dropped, replaced, added or copied from elsewhere. */
const mutated = fc
  .tuple(
    fc.oneof({ arbitrary: fc.constantFrom(...SAMPLES), weight: 4 }, randomStatement.map(print)),
    fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.oneof(piece, fc.nat(), fc.constant(''))), {
      maxLength: 3,
    }),
  )
  .map(([text, edits]) => {
    const pieces: string[] = text.match(/\w+|[^]/g) ?? [];
    for (const [at, dropped, added] of edits) {
      const other = typeof added === 'number' ? pieces[added % pieces.length]! : added;
      pieces.splice(at % pieces.length, dropped, other);
    }
    return pieces.join('');
  });

const noise = fc.oneof(
  fc.array(piece).map((pieces) => pieces.join(' ')),
  fc.array(piece).map((pieces) => `RETURN ${pieces.join('')}`),
  fc.string({ unit: 'binary' }),
);

function outcomeOf(text: string): 'accepted' | 'refused' {
  try {
    parseScript(text);
    const tree = parse(text);
    expect(parse(print(tree))).toStrictEqual(tree);
    check(tree, { procedure: () => ({ inputs: [], outputs: [{ name: 'node', type: 'node' }] }) });
    return 'accepted';
  } catch (error) {
    if (error instanceof LimitError) return 'refused';
    if (!(error instanceof CypherError)) throw error;
    expect(error.message).toContain(`\nLine ${error.line}, column ${error.column}:\n`);
    expect(error.message).toMatch(/^[^\0\r]*\^$/);
    return 'refused';
  }
}

test('any text gives a tree, or a typed error that says where', () => {
  const outcomes = { accepted: 0, refused: 0 };
  fc.assert(
    fc.property(fc.oneof(mutated, mutated, noise), (text) => void outcomes[outcomeOf(text)]++),
    { ...RUNS, numRuns: RUNS.numRuns * 4 },
  );
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(200);
});

test('a script is split at semicolons outside text, names and comments', () => {
  const script = "// one; two\nRETURN ';' AS `a;b`;; /* ; */\nRETURN 1 / 2 // ;\n;\n// end";
  expect(parseScript(script).map(({ text }) => text)).toEqual([
    "RETURN ';' AS `a;b`",
    'RETURN 1 / 2 // ;',
  ]);
  expect(() => parseScript('RETURN 1;\nRETURN 2;\n  RETURN ,')).toThrow('Line 3, column 10');
  expect(parseScript('RETURN 1;'.repeat(9), { queryLength: 8, queryNesting: 9 })).toHaveLength(9);
});
