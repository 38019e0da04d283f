import { escapeQuery, Queries } from 'kithgraph';
import { expect, test } from 'vitest';
import { draw } from '../../support/drawn-graphs.js';
import { openGraph } from '../../support/graphs.js';
import { indexed, namesOf } from '../../support/indexed.js';
import { psqlOf } from '../../support/projected.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();

test('indexes are made once, listed by kind, and tell their configuration', async () => {
  const { indexes } = await openGraph();
  const films = await indexes.forNodes('films', { type: 'fulltext' });
  await indexes.forNodes('Actors');
  const roles = await indexes.forRelationships('films');
  const provider = 'postgres';
  expect([films.config, roles.config]).toEqual([
    { type: 'fulltext', toLowerCase: true, analyzer: 'whitespace', provider },
    { type: 'exact', toLowerCase: false, provider },
  ]);
  expect((await indexes.list('node')).map(({ name }) => name)).toEqual(['Actors', 'films']);
  expect(await indexes.list('relationship')).toMatchObject([{ kind: 'relationship' }]);
  expect((await indexes.forNodes('films')).config).toEqual(films.config);
  expect(await indexes.find('relationship', 'Actors')).toBeNull();
  for (const other of [{ type: 'exact' }, { toLowerCase: false }, { analyzer: 'dutch' }] as const) {
    await refused(indexes.forNodes('films', other), 'INDEX_CONFLICT', Object.keys(other)[0]);
  }
});

test('writes, and the making of an index, roll back with their transaction', async () => {
  const graph = await fresh();
  const { index, nodes, found } = await indexed(graph, { type: 'fulltext' }, { a: 'x', b: 'y' });
  let made = index;
  const undone = graph.transaction(async () => {
    await index.remove(nodes.a);
    await index.add(nodes.b, 'title', 'x');
    expect(await found('x')).toBe('b');
    made = await graph.indexes.forNodes('undone');
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect(await found('x')).toBe('a');
  await refused(made.add(nodes.a, 'k', 1), 'INDEX_DELETED', 'rolled back');
});

test('entries and terms go with their entity, however it is deleted', async () => {
  const graph = await fresh();
  const psql = psqlOf(graph);
  const { nodes, found } = await indexed(graph, { type: 'fulltext' }, { a: 'x y', b: 'x' });
  const roles = await graph.indexes.forRelationships('roles', { type: 'fulltext' });
  await roles.add(await graph.relationships.create(nodes.a, 'R', nodes.b), 'role', 'Neo');
  await graph.nodes.delete(nodes.a);
  expect([await found('x'), await roles.query('*:*')]).toEqual(['b', []]);
  await psql('delete from @node');
  expect(await psql('select key from @node_term union select key from @relationship_term')).toEqual([]);
});

test('relationships are narrowed by their start, their end or both', async () => {
  const graph = await fresh();
  const { nodes } = await draw(graph, 'a, b, c');
  const index = await graph.indexes.forRelationships('narrowed', { type: 'fulltext' });
  for (const name of ['ab', 'ac', 'ba', 'cb']) {
    const link = await graph.relationships.create(nodes[name[0]!]!, 'R', nodes[name[1]!]!, { name });
    await index.add(link, 'role', ['Neo', name]);
  }
  await graph.relationships.create(nodes.a!, 'R', nodes.b!, { name: 'unindexed' });
  const { a, b } = nodes;
  for (const [ends, expected] of [
    [{ start: a }, 'ab ac'],
    [{ end: b?.id }, 'ab cb'],
    [{ start: b, end: a }, 'ba'],
    [{ start: b, end: b }, ''],
  ] as const) {
    expect(namesOf((await index.get('role', 'Neo', ends)) as never)).toBe(expected);
    for (const query of ['role:neo', 'role:n*', '*:*']) {
      expect(namesOf((await index.query(query, ends)) as never)).toBe(expected);
    }
  }
  const last = await index.query('role:*', { start: a, sort: ['role'], limit: 1, offset: 1 });
  expect(namesOf(last as never)).toBe('ac');
});

test('getOrCreate makes a node or a relationship once, and nothing if it fails', async () => {
  const graph = await fresh();
  const people = await graph.indexes.forNodes('people');
  const ann = () => people.getOrCreate('name', 'Ann', () => graph.nodes.create([], { age: 1 }));
  const results = await Promise.all([ann(), ann(), ann()]);
  expect(results.filter(({ created }) => created)).toHaveLength(1);
  expect(new Set(results.map(({ entity }) => entity.id)).size).toBe(1);
  const failing = people.getOrCreate('name', 'Bo', async () => {
    await graph.nodes.create([]);
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  expect(await graph.nodes.count()).toBe(1);
  const { entity } = results[0];
  const links = await graph.indexes.forRelationships('links');
  const loop = () => links.getOrCreate('k', 1, () => graph.relationships.create(entity, 'R', entity));
  expect([await loop(), await loop()]).toMatchObject([{ created: true }, { created: false }]);
});

test('many entries are added to a table that was tiny without reading it for each', async () => {
  const graph = await openGraph([], { poolSize: 1 });
  const psql = psqlOf(graph);
  const { index, nodes } = await indexed(graph, { type: 'fulltext' }, { a: 'x' });
  await psql('analyze @node_entry');
  for (let at = 0; at < 10; at++) await index.add(nodes.a, 'title', `early ${at}`);
  const scans = async () => {
    const [row] = await psql(`select pg_stat_get_xact_numscans('@node_entry'::regclass) as scans`);
    return Number(row?.scans);
  };
  await graph.transaction(async () => {
    const before = await scans();
    await index.addMany(Array.from({ length: 1000 }, (_, at) => [nodes.a, 'title', `w${at}`]));
    expect(await scans()).toBe(before);
  });
});

test('get goes by the text of a value, of whatever type', async () => {
  const when = new Date('2001-02-03T04:05:06.007Z');
  const contents = { a: { k: [10, '10'] }, b: { k: 10n }, c: { k: [true, when, 2n ** 70n, ''] } };
  const { index, nodes, found } = await indexed(await fresh(), {}, contents);
  expect(namesOf(await index.get('k', '10'))).toBe('a b');
  for (const value of ['true', when, when.toISOString(), 2n ** 70n, '']) {
    expect(namesOf(await index.get('k', value))).toBe('c');
  }
  expect(await found(Queries.range('k', { gt: 2n ** 70n - 1n, lt: 2n ** 70n + 1n }))).toBe('c');
  expect(await found(Queries.range('k', { gte: when, lte: when }))).toBe('c');
  await index.remove(nodes.a, 'k', 10);
  expect(await found('k:10')).toBe('b');
});

test.each([{}, { toLowerCase: true }, { type: 'fulltext' }] as const)(
  'values longer than a btree entry match in every way, with %j',
  async (options) => {
    const noise = Array.from({ length: 3000 }, (_, at) => String.fromCodePoint(0x20000 + at * 7));
    const head = noise.join('');
    const { index, found } = await indexed(await fresh(), options, { a: `${head}a`, b: `${head}b` });
    expect(namesOf(await index.get('title', `${head}a`))).toBe('a');
    expect(await index.get('title', head)).toEqual([]);
    expect([await found(`${head}b`), await found(`${head}*`)]).toEqual(['b', 'a b']);
    expect([await found(`${head}a*`), await found('*b'), await found(`${head}?`)]).toEqual([
      'a',
      'b',
      'a b',
    ]);
    expect(await found(`{${head}a TO *]`)).toBe('b');
  },
);

test.each([{}, { type: 'fulltext' }] as const)('signs are plain text, with %j', async (options) => {
  const texts = ['%', '_', 'x', "'", '"', '\\', '\\\\', '*', '?', 'AND', 'a:b', '{}', '$1', 'NULL'];
  const contents = Object.fromEntries(texts.map((text, at) => [`n${at}`, { [text]: text }]));
  const graph = await fresh();
  const { found: byKey } = await indexed(graph, options, contents);
  const titles = Object.fromEntries(texts.map((text, at) => [`n${at}`, `${text}.`]));
  const { found } = await indexed(graph, options, titles);
  for (const [at, text] of texts.entries()) {
    const escaped = escapeQuery(text);
    expect(await byKey(`${escaped}:${escaped}`, { sort: [text] })).toBe(`n${at}`);
    for (const query of [`${escaped}.*`, `${escaped}?`, `${escaped}.~0`]) {
      expect([query, await found(query)]).toEqual([query, `n${at}`]);
    }
  }
});

test('bad arguments are refused, and nothing is half written', async () => {
  const graph = await fresh();
  const { index, nodes, found } = await indexed(graph, {}, { a: 'x' });
  const { a } = nodes;
  for (const value of [null, undefined, NaN, {}, [['x']], ['y', null], 'a\0', new Date(NaN)]) {
    await refused(index.add(a, 'k', value as never), 'INVALID_VALUE', 'index.k');
  }
  await graph.transaction(async () => {
    const entries = [a, 999_999].map((node) => [node, 'k', 1] as const);
    await refused(index.addMany(entries), 'NOT_FOUND', '999999');
    expect(await found('k:*')).toBe('');
  });
  const link = await graph.relationships.create(a, 'R', a);
  const calls = [
    () => index.add(link, 'k', 1),
    () => index.add(a, '', 1),
    () => index.addMany([a] as never),
    () => index.remove(a, undefined, 'x'),
    () => index.get('k', 1, { start: a }),
    () => index.query('k:1', { limit: -1 }),
    () => index.query('k:1', { sort: 'k' as never }),
    () => index.query('k:1', { sort: [{ key: 'k', direction: 'up' as never }] }),
    () => index.query('k:1', { sort: [null as never] }),
    () => index.query('k:1', { defaultOperator: 'and' as never }),
    () => index.query('k:1', null as never),
    () => index.query({ kind: 'all' }),
    () => index.query('title', { kind: 'all' }),
    () => index.setCacheCapacity('k', 1.5),
    () => graph.indexes.forNodes(''),
    () => graph.indexes.forNodes('x', { to_lower_case: true } as never),
    () => graph.indexes.forNodes('x', { type: 'exact', analyzer: 'english' }),
    () => graph.indexes.forNodes('x', { analyzer: 'klingon' as never }),
    () => graph.indexes.list('nodes' as never),
  ];
  for (const call of calls) await refused(call, 'INVALID_ARGUMENT');
  const signal = AbortSignal.abort();
  await refused(index.query('k:1', { signal }), 'CANCELLED');
  await refused(index.addMany([[a, 'k', 1]], { signal }), 'CANCELLED');
});
