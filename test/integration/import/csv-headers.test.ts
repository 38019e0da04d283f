import { describe, expect, test } from 'vitest';
import { contentsOf, textStream } from '../../support/graph-contents.js';
import { csvImporter } from '../../support/imported.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
const read = csvImporter(emptyGraph);

test("Neptune's headers, with the edges given first", async () => {
  const nodes = '~id,~label,age:Int,tags:String[],code\nv1,person;actor,29,a;b\\;c,007\nv2,film,,,';
  const edges = '~id,~from,~to,~label,weight:Double\ne1,v1,v2,made,1';
  expect(await read([edges, nodes])).toEqual({
    nodes: [':actor:person: {"age": 29, "code": "007", "tags": ["a", "b;c"]}', ':film: {}'],
    relationships: ['0 made 1 {"weight": 1.0}'],
    warnings: [],
  });
});

test("neo4j-admin's headers, with the same id in two spaces", async () => {
  const people = 'name:ID(Person),:LABEL,:IGNORE,ranks:int[]\n1,A;B,x,1;2';
  const films = ':ID(Film),seen:boolean\n1,TRUE';
  const roles = ':START_ID(Person),:END_ID(Film),:TYPE\n1,1,\n1,1,MADE';
  const tables = [people, { nodes: films, labels: ['Film'] }, { relationships: roles, type: 'IN' }];
  expect(await read(tables)).toEqual({
    nodes: [':Film: {"seen": true}', ':A:B: {"name": "1", "ranks": [1, 2]}'],
    relationships: ['1 IN 0 {}', '1 MADE 0 {}'],
    warnings: [],
  });
});

test('a header may be in a file of its own, and a part may repeat it', async () => {
  const graph = await emptyGraph();
  const parts = [':ID;n:int', '1;5\n', '', ':ID;n:int\n2;6\n'].map((it) => textStream(it));
  await graph.import({ nodes: parts });
  expect((await contentsOf(graph)).nodes).toEqual([': {"n": 5}', ': {"n": 6}']);
});

test('plain tables are joined by the names of their id columns', async () => {
  const { nodes, relationships, warnings } = await read([
    { nodes: 'personId,name\n1,Ann', labels: ['Person'] },
    { nodes: 'filmId,year\n1,2001', labels: ['Film'], columns: ['year:int'] },
    { relationships: 'Person ID,film_id,role\n1,1,Eve', type: 'IN' },
  ]);
  expect(nodes).toEqual([
    ':Person: {"name": "Ann", "personId": "1"}',
    ':Film: {"year": 2001, "filmId": "1"}',
  ]);
  expect(relationships).toEqual(['0 IN 1 {"role": "Eve"}']);
  expect(warnings).toEqual([expect.stringContaining('from "Person ID" to "film_id"')]);
});

test('a first column that only ends in the letters id holds no ids', async () => {
  expect((await read([{ nodes: 'paid\nno\nno' }])).nodes).toHaveLength(2);
});

test('ids are told apart as text, in whatever order and form they come', async () => {
  const counted = Array.from({ length: 200 }, (_, at) => String(at));
  const ids = ['250', '07', '7.0', '-7', 'x', '999999999', '12345678901', ...counted, '251'];
  const links = ids.map((id) => `${id},250,X`).join('\n');
  const tables = [`:ID\n${ids.join('\n')}`, `:START_ID,:END_ID,:TYPE\n${links}`];
  expect((await read(tables)).relationships).toEqual(ids.map((_, at) => `${at} X 0 {}`).sort());
  await refused(read(`${tables[0]}\n250`), 'BAD_ROW', 'An earlier node has the id "250"');
});

test('an id that two plain tables have is not resolved by guess', async () => {
  const tables = [
    { file: 'id\n1', labels: ['A'] },
    { file: 'source,target\n1,1', type: 'X' },
    { file: 'id\n1', labels: ['B'] },
  ];
  await refused(read(tables), 'BAD_ROW', 'Nodes of several tables have the id "1"');
});

describe('an edge list', () => {
  const ends = { from: 'Actor.name=actor', to: 'Film.id:int=2', type: 'IN' };
  const nodes = [':Actor: {"name": "Ann"}', ':Film: {"id": 7}', ':Actor: {"name": "Bo"}'];

  test('gets or creates its ends, and keeps the other columns', async () => {
    expect(await read([{ file: 'Actor,film,role\nAnn,7,Eve\nBo,007,', ...ends }])).toEqual({
      nodes,
      relationships: ['0 IN 1 {"role": "Eve"}', '2 IN 1 {}'],
      warnings: [],
    });
  });

  test('with no header keeps the columns that are given a name', async () => {
    const file = 'Ann\t7\tx\t3\nBo\t7\ty\t4';
    expect(await read([{ file, ...ends, from: 'Actor.name=1', columns: ['n:int=4'] }])).toEqual({
      nodes,
      relationships: ['0 IN 1 {"n": 3}', '2 IN 1 {"n": 4}'],
      warnings: [expect.stringContaining('--header')],
    });
  });

  test('with no header loses comments, but no row above one that resembles a header', async () => {
    const file = '# Roles\nAnn,7,\nBo,7,ID\n\nBo,7,x';
    const { relationships } = await read([{ file, ...ends, from: 'Actor.name=1' }]);
    expect(relationships).toEqual(['0 IN 1 {}', '2 IN 1 {}', '2 IN 1 {}']);
  });

  test('finds nodes that are stored, and those of this import', async () => {
    const graph = await emptyGraph();
    await graph.nodes.create(['Actor'], { name: 'Ann' });
    const films = { nodes: textStream('id:int\n7'), labels: ['Film'] };
    const result = await graph.import([{ file: textStream('actor,film\nAnn,7'), ...ends }, films]);
    expect(result).toMatchObject({ nodes: 1, relationships: 1 });
  });
});

test.each([
  ['json', '"{""a"":[1.0]}"', '{"a": [1.0]}'],
  ['long', '9007199254740993', '{"$bigint": "9007199254740993"}'],
  ['int', '1 234 567', '1234567'],
  ['float', '"1.234,5"', '1234.5'],
  ['float', '"1,234.5"', '1234.5'],
  ['float', '-1E-2', '-0.01'],
  ['string', '""', '""'],
  ['date', '31.01.2024', '{"$date": "2024-01-31T00:00:00.000Z"}'],
  ['datetime', '1/31/2024 2:30 PM', '{"$date": "2024-01-31T14:30:00.000Z"}'],
  ['datetime{timezone:Europe/Paris}', '2024-07-01T02:00', '{"$date": "2024-07-01T00:00:00.000Z"}'],
  ['duration', 'P1D', '"P1D"'],
])('in a column of %s, %s is stored as %s', async (type, text, stored) => {
  expect((await read(`:ID,a:${type}\n1,${text}`)).nodes).toEqual([`: {"a": ${stored}}`]);
});

test.each([
  ['a,b\n1,2', 'does not say what the rows are'],
  [':ID,a:itn\n1,2', '"itn" is no type'],
  [':ID,a,a\n1,2,3', 'An earlier column has the same name'],
  [':ID,:ID\n1,2', 'A table has one such column'],
  [':START_ID,:END_ID\n1,2', '--type'],
  ['\n\n', 'no header and no rows'],
])('the table %j is refused', async (text, cause) => {
  await refused(read(text), 'BAD_FILE', cause);
});

test('a column that no table has is refused', async () => {
  await refused(read(':ID,a\n1,2', { columns: ['b:int'] }), 'INVALID_ARGUMENT', 'column "b"');
  const list = { file: 'a,b\n1,2', from: 'A.n=a', to: 'A.n=c', type: 'X' };
  await refused(read([list]), 'BAD_FILE', 'no column "c". Its columns are "a", "b"');
});
