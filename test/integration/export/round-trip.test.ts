import fc from 'fast-check';
import { float, type Graph } from 'kithgraph';
import { expect, test } from 'vitest';
import { contentsOf, exported, textStream } from '../../support/graph-contents.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();

const FORMATS = ['jsonl', 'graphml', 'csv'] as const;
const AWKWARD = [
  ...' \t\n\r"\'\\<>&:;,%=@+-[]{}\u0001\u001b\u007f\u0085\u2028\u202e\ufeff\ufffd\uffff😀éa1',
  ...['\r\n', ']]>', '&amp;', '::', '%3A', '\\u0000', 'null', 'true', '1.0'],
];
const SPECIAL_NAMES = ['id', 'label', 'labels', 'labelV', 'labelE', 'type', '__proto__', '$date'];

const text = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 });
const name = fc.oneof(text.filter(Boolean), fc.constantFrom('a', 'b', ...SPECIAL_NAMES));
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const SCALARS: fc.Arbitrary<unknown>[] = [
  text,
  fc.boolean(),
  fc.maxSafeInteger(),
  fc.oneof(finite, fc.integer()).map(float),
  fc.oneof(fc.bigInt(), fc.bigInt(-9n, 9n)),
  fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
];
const { json } = fc.letrec((tie) => ({
  json: fc.dictionary(
    fc.oneof(text, fc.constantFrom('$date', '$bigint', '$json')),
    fc.oneof(
      { maxDepth: 2 },
      fc.oneof(text, finite, fc.constant(null)),
      fc.array(text),
      tie('json'),
    ),
    { maxKeys: 3 },
  ),
}));
const single = fc.oneof(...SCALARS, json);
const value = fc.oneof(
  single,
  fc.oneof(...SCALARS.map((scalar) => fc.array(scalar, { maxLength: 3 }))),
  fc.array(fc.oneof(single, fc.constant(null), fc.array(single, { maxLength: 2 })), {
    maxLength: 3,
  }),
);
const properties = fc
  .array(fc.tuple(name, value), { maxLength: 4 })
  .map((entries) => Object.fromEntries(entries) as Record<string, never>);
const drawing = fc.record({
  nodes: fc.array(fc.tuple(fc.array(name, { maxLength: 2 }), properties), {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  }),
  links: fc.array(fc.tuple(fc.nat(), name, fc.nat(), properties), { maxLength: 20, size: 'max' }),
  pieceSize: fc.integer({ min: 1, max: 300 }),
});

async function copyThrough(graph: Graph, format: (typeof FORMATS)[number], size?: number) {
  const before = await contentsOf(graph);
  const file = await exported(graph, { format });
  await emptyGraph();
  const { warnings } = await graph.import(textStream(file, size));
  expect(await contentsOf(graph)).toEqual(before);
  expect(warnings).toEqual([]);
  return file;
}

test.each(FORMATS)('%s gives back any graph exactly', async (format) => {
  const property = fc.asyncProperty(drawing, async ({ nodes, links, pieceSize }) => {
    const graph = await emptyGraph();
    for (const [labels, values] of nodes) await graph.nodes.create(labels, values);
    const idOf = (number: number) => 1 + (number % nodes.length);
    for (const [start, type, end, values] of links) {
      await graph.relationships.create(idOf(start), type, idOf(end), values);
    }
    const file = await copyThrough(graph, format, pieceSize);
    if (format !== 'csv') expect(file).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
  });
  await fc.assert(property, { seed: 5, numRuns: 12, endOnFailure: true });
});

test.each(FORMATS)('%s gives back a value at the limit of nesting', async (format) => {
  const graph = await emptyGraph();
  const nest = (levels: number, wrap: (it: unknown) => object, core: unknown): object =>
    wrap(levels === 1 ? core : nest(levels - 1, wrap, core));
  const lists = nest(64, (it) => [it], new Date(0));
  await graph.nodes.create([], { lists, objects: nest(64, (it) => ({ $json: it }), 1) });
  await copyThrough(graph, format);
});

test('an empty graph comes back empty', async () => {
  const graph = await emptyGraph();
  await copyThrough(graph, 'graphml');
  await copyThrough(graph, 'csv');
  const file = textStream(await exported(graph));
  expect(await graph.import(file, { format: 'jsonl' })).toMatchObject({ nodes: 0 });
});
