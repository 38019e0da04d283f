import type { ImportFile, ImportOptions, SkippedRow } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { contentsOf, exported, textStream } from '../../support/graph-contents.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();

const key = (id: string, domain: string, type = 'string', name = id, inside = '') =>
  `<key id="${id}" for="${domain}" attr.name="${name}" attr.type="${type}">${inside}</key>`;
const data = (id: string, text: string) => `<data key="${id}">${text}</data>`;
/** The keys are on line 1, and the body begins on line 2. */
const graphml = (keys: string, body: string, edges = 'directed') =>
  `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">${keys}<graph edgedefault="${edges}">
${body}</graph></graphml>`;

async function read(text: string | Buffer, file?: ImportFile, options?: ImportOptions) {
  const graph = await emptyGraph();
  const input = { file: textStream(text), name: 'a.graphml', ...file };
  const { warnings } = await graph.import(input, options);
  return { ...(await contentsOf(graph)), warnings };
}

describe('as other tools write it', () => {
  test('TinkerPop: labelV and labelE, with edges before their nodes', async () => {
    const keys = key('labelV', 'node') + key('labelE', 'edge') + key('weight', 'edge', 'double');
    const body = `<edge id="7" source="1" target="2">
      ${data('labelE', 'made')}${data('weight', '1')}</edge>
      <node id="1">${data('labelV', 'person')}</node>
      <node id="2">${data('labelV', 'a::b:c')}</node>`;
    expect(await read(graphml(keys, body))).toEqual({
      nodes: [':person: {}', ':a:b%3Ac: {}'],
      relationships: ['0 made 1 {"weight": 1.0}'],
      warnings: [],
    });
  });

  test('Neo4j: labels twice over, lists, and one id for two keys', async () => {
    const keys = `<key id="labels" for="node" attr.name="labels"/>${key('n', 'node', 'long')}
      <key id="label" for="edge" attr.name="label"/>
      <key id="n" for="edge" attr.name="n" attr.type="string" attr.list="double"/>`;
    const body = `<node id="n0" labels=":A:B">${data('labels', ':A:B')}${data('n', '007')}</node>
      <node id="n1">${data('labels', ':C')}${data('undeclared', '007')}</node>
      <edge source="n0" target="n1" label="X">${data('label', 'X')}${data('n', '[1,2.5]')}</edge>
      <edge source="n1" target="n0">${data('label', 'Y')}</edge>`;
    expect(await read(graphml(keys, body))).toMatchObject({
      nodes: [':A:B: {"n": 7}', ':C: {"undeclared": "007"}'],
      relationships: ['0 X 1 {"n": [1.0, 2.5]}', '1 Y 0 {}'],
    });
  });

  test('Gephi: a label is a caption, and the caller names labels and the type', async () => {
    const keys = key('label', 'node') + key('edgelabel', 'edge', 'string', 'Edge Label');
    const body = `${key('r', 'node', 'integer')}
      <node id="0">${data('label', 'Ann')}${data('r', '153')}</node>
      <edge source="0" target="0" type="undirected">${data('edgelabel', 'self')}</edge>`;
    expect(await read(graphml(keys, body), { labels: ['Person'], type: 'MET' })).toEqual({
      nodes: [':Person: {"r": 153, "id": "0", "label": "Ann"}'],
      relationships: ['0 MET 0 {"Edge Label": "self"}'],
      warnings: [expect.stringContaining('undirected')],
    });
  });

  test('NetworkX: names as ids, defaults, a key for each type, and data on the graph', async () => {
    const fallback = '<default>0</default>';
    const keys = [
      key('d0', 'node', 'long', 'n', fallback) + key('d1', 'node', 'double', 'n', fallback),
      key('d2', 'all', 'boolean', 'ok', '<default>False</default>') + key('d3', 'graph'),
      key('d4', 'edge', 'string', 'label'),
    ].join('');
    const body = `<node id="Ann">${data('d1', '1e-07')}${data('d2', 'True')}</node><node id="Bo"/>
      <edge source="Ann" target="Bo"><data key="d4"/></edge>${data('d3', 'friends')}`;
    expect(await read(graphml(keys, body, 'undirected'))).toEqual({
      nodes: [': {"n": 0.0000001, "id": "Ann", "ok": true}', ': {"n": 0, "id": "Bo", "ok": false}'],
      relationships: ['0 RELATED 1 {"ok": false, "label": ""}'],
      warnings: [expect.stringContaining('undirected'), expect.stringContaining('"d3"')],
    });
  });

  test('our own file keeps its types after a tool has renamed its prefixes', async () => {
    const graph = await emptyGraph();
    await graph.nodes.create(['a:b'], { when: new Date(0), labelV: 'mine' });
    const before = await contentsOf(graph);
    const file = (await exported(graph, { format: 'graphml' }))
      .replace(/<(\/?)(?=\w)/g, '<$1ns0:')
      .replace('xmlns=', 'xmlns:ns0=')
      .replace(/(?<!urn:)kithgraph/g, 'ns1');
    expect(await read(file)).toMatchObject(before);
  });
});

test('text is read across references, CDATA and comments, in the declared encoding', async () => {
  const body = `<node id="é">${data('a', ' x&amp;<![CDATA[<y>]]><!-- no -->&#x1F600;¤ ')}</node>`;
  const head =
    '<?xml version="1.0" encoding="ISO-8859-15"?><!DOCTYPE graphml SYSTEM "graphml.dtd">';
  const { nodes } = await read(Buffer.from(head + graphml('', body), 'latin1'));
  expect(nodes).toEqual([': {"a": " x&<y>😀€ ", "id": "é"}']);
});

describe('bad input', () => {
  const keys = key('i', 'node', 'int') + key('f', 'node', 'float') + key('b', 'node', 'boolean');

  test.each([
    [`<node\nid="b">${data('i', '1.5')}</node>`, 'column "i": The property must be a whole number'],
    [`<node id="b">${data('f', 'nan')}</node>`, 'must be a finite number'],
    [`<node id="b">${data('b', 'yes')}</node>`, 'must be true or false, not "yes"'],
    [`<node id="b">${data('i', '1')}${data('i', '2')}</node>`, 'given twice'],
    ['<node/>', 'The <node> has no id'],
    ['<node id="a"/>', '"a"'],
    ['<edge source="a" target="z"/>', '"z"'],
  ])('%s stops the import at its line, or is skipped', async (element, cause) => {
    const text = graphml(keys, `<node id="a"/>\n${element}`);
    expect(await refused(read(text), 'BAD_ROW', cause)).toMatchObject({ line: 3 });
    const skipped: SkippedRow[] = [];
    const { nodes } = await read(
      text,
      {},
      { skipBadRows: true, onBadRow: (it) => skipped.push(it) },
    );
    expect(nodes).toEqual([': {"id": "a"}']);
    expect(skipped).toMatchObject([
      { line: 3, text: expect.stringContaining(element.slice(0, 5)) },
    ]);
  });

  test.each([
    ['<hyperedge/>', '<hyperedge> is not supported'],
    ['<node id="a"><port name="p"/></node>', '<port> is not supported'],
    ['<edge source="a" target="a" sourceport="p"/>', '<port> is not supported'],
    ['<node id="a"><graph>'.repeat(100_000), 'A nested <graph> is not supported'],
    [`<node id="a">${data('i', '<y:Shape xmlns:y="y"/>')}</node>`, 'here "y:Shape"'],
    [key('t', 'node', 'intervalset'), 'The type "intervalset" is not supported'],
    [`<node id="a">${data('t', '1')}</node>${key('t', 'node', 'int')}`, 'declared after its use'],
    ['<node id="a">', 'not well formed'],
    ['<node id="&x;"/>', 'undefined entity'],
  ])('what cannot be read is refused by name (%#)', async (body, cause) => {
    const error = await refused(
      read(graphml(keys, body), {}, { skipBadRows: true }),
      'BAD_FILE',
      cause,
    );
    expect(error).toMatchObject({ file: 'a.graphml', line: 2 });
  });

  test('a file that is cut short, or is other XML, is refused', async () => {
    await refused(read(graphml('', '<node id="a"/>').slice(0, -18)), 'BAD_FILE', 'unclosed tag');
    await refused(read('<gexf/>'), 'BAD_FILE', 'no GraphML');
  });

  test('neither an entity nor a default can multiply the text', async () => {
    const doctype = '<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>';
    await refused(read(doctype + graphml('', '<node id="&b;"/>')), 'BAD_FILE', 'declares entities');
    const long = key('a', 'node', 'string', 'a', `<default>${'x'.repeat(20_000)}</default>`);
    await refused(read(graphml(long, '<node id="a"/>')), 'LIMIT_EXCEEDED', 'defaults');
  });

  test.each([
    ['<node id="a"><data key="a">', 'x'],
    ['<node id="a">', '<data key="a"/>'],
    ['<node id="', 'x'],
    ['<!--', 'x'],
  ])('an endless %s%s is refused', async (start, piece) => {
    const graph = await openGraph([], { limits: { valueBytes: 100 } });
    async function* endless() {
      for (yield `<graphml><graph>${start}`; ;) yield piece.repeat(4096);
    }
    await refused(graph.import(endless()), 'LIMIT_EXCEEDED', 'is longer than');
  });
});
