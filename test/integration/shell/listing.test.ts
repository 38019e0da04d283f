import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

const [KNOWS_BOB, OWNS, STAFF, CY_KNOWS] = [
  '(me)-[:KNOWS]->(Bob,2)',
  '(me)-[:OWNS]->(Rex,4)',
  '(me)<-[:HAS_STAFF]-(Acme Ltd,5)',
  '(me)<-[:KNOWS]-(Cy,3)',
];

test('the root lists labels and types with their counts', async () => {
  const { run } = await friends();
  expect(await run('ls')).toEqual([
    ...['6 nodes', '  3  Person', '  1  Dog', '  1  Firm', '  1  (no label)'],
    ...['5 relationships', '  3  KNOWS', '  1  HAS_STAFF', '  1  OWNS'],
  ]);
  expect(await run('ls -fil o')).toEqual([
    ...['6 nodes', '  3  Person', '  1  Dog'],
    ...['5 relationships', '  3  KNOWS', '  1  OWNS'],
  ]);
  expect(await run('ls -r')).toEqual([
    '5 relationships',
    '  3  KNOWS',
    '  1  HAS_STAFF',
    '  1  OWNS',
  ]);
});

test.each([
  ['ls', [':Person', '*age  =[29]', '*name =[Ann]', KNOWS_BOB, OWNS, STAFF, CY_KNOWS]],
  ['ls -pv', [':Person', '*age  =[29] (long)', '*name =[Ann] (String)']],
  ['ls -q -d out', [':Person', '*age', '*name', '(me)-->(Bob,2)', '(me)-->(Rex,4)']],
  ['ls -rs', [STAFF, KNOWS_BOB, CY_KNOWS, OWNS]],
  ['ls -b -f age,KNOWS:in', ['Property count: 1', '(me)<-[:KNOWS]-() x1']],
  ['ls -r 4', ['(Rex,4)<-[:OWNS]-(me)']],
  ['ls 6', []],
  ['ls -r -d OUTGOING -v 2', ['(Bob,2)-[:KNOWS,2]->(Cy,3)']],
  ['ls -rdv OUTGOING 2', ['(Bob,2)-[:KNOWS,2]->(Cy,3)']],
  ['ls -rd out', [KNOWS_BOB, OWNS]],
  ['ls -rd in', [STAFF, CY_KNOWS]],
  ['ls -rd i', [STAFF, CY_KNOWS]],
  ['ls -rd INCOMING', [STAFF, CY_KNOWS]],
  ['ls -rf KNOWS', [KNOWS_BOB, CY_KNOWS]],
  ['ls -rf KNOWS:out,HAS_.*:in', [KNOWS_BOB, STAFF]],
  ['ls -f {"name": "A.*", "OWNS": "o"}', ['*name =[Ann]', OWNS]],
  ['ls -f name:An', []],
  ['ls -fl name:An', ['*name =[Ann]']],
  ['ls -f NAME:ann', []],
  ['ls -fi NAME:ann', ['*name =[Ann]']],
  ['ls -f AM:NN -i -l', ['*name =[Ann]']],
  ['ls -fil AM:NN', ['*name =[Ann]']],
  ['ls -f age:\\d{1,2}', ['*age =[29]']],
  ['ls -f [an].*e', ['*age  =[29]', '*name =[Ann]']],
  ['ls -f .*url.*:http.*acme.*,title:Acme 5', ['*url =[http://acme.example]']],
  ['ls -f url:http://acme.example 5', ['*url =[http://acme.example]']],
  ['ls :Person', ['(me)', '(Bob,2)', '(Cy,3)']],
  ['ls :Person -f age:4.', ['(Bob,2)']],
  ['ls :Person -b', ['3 nodes']],
  ['ls :Person -bf age', ['2 nodes']],
  ['ls :Person -m 1', ['(me)', '... and more. -a lists all.']],
  ['ls :Nobody', []],
])('%s', async (line, lines) => {
  const { run } = await friends();
  expect(await run(`cd 1 && ${line}`)).toEqual(lines);
});

test('keys are sorted whatever their case, and each item of a list has brackets', async () => {
  const { run, graph } = await friends();
  await graph.nodes.update(6, { Zip: ['a', 'b'], 名: true, a: { b: [1] }, none: [] });
  expect(await run('ls -v 6')).toEqual([
    '*a    =[{b: [1]}] (json)',
    '*none =[] ([])',
    '*Zip  =[a],[b] (String[])',
    '*名   =[true] (boolean)',
  ]);
});

test('a loop is listed once', async () => {
  const { run, graph } = await friends();
  await graph.relationships.create(6, 'SELF', 6);
  expect(await run('cd 6 && ls')).toEqual(['(me)-[:SELF]->(me)']);
  expect(await run('ls -rb')).toEqual(['(me)-[:SELF]->() x1']);
});

test('a long listing is cut, unless all of it is asked for', async () => {
  const { run, graph } = await friends();
  await graph.query(`MATCH (a), (b) WHERE id(a) = 6 AND id(b) = 4
    UNWIND range(1, 2001) AS i CREATE (a)-[:FED]->(b)`);
  const more = '(me)-[:FED]->... and more. -b counts them, and -a lists all.';
  const fed = (times: number) => Array.from({ length: times }, () => '(me)-[:FED]->(Rex,4)');
  expect(await run('cd 6 && ls')).toEqual([...fed(100), more]);
  expect(await run('ls -m')).toEqual([...fed(10), more]);
  expect(await run('ls -m 2')).toEqual([...fed(2), more]);
  expect(await run('ls -rb')).toEqual(['(me)-[:FED]->() x2,001']);
  expect(new Set(await run('ls -av')).size).toBe(2001);
});

test('control characters are shown escaped, wherever they are stored', async () => {
  const { run, graph } = await friends();
  const odd = 'a\x1b[2J\n\u202e';
  const shown = 'a\\u001b[2J\\u000a\\u202e';
  const node = await graph.nodes.create([odd], { name: odd, [odd]: 1 });
  await graph.relationships.create(node, odd, 6);
  expect(await run('ls -r 6')).toEqual([`(6)<-[:${shown}]-(${shown},7)`]);
  for (const line of ['ls', 'ls 7', 'cd 7 && pwd', 'trav', 'MATCH (n) RETURN n.name;']) {
    expect((await run(line)).join()).toContain(shown);
  }
  expect(await run('eval current.properties.name')).toEqual(['a\\u001b[2J', '\\u202e']);
});

test('colour wraps the escaped text', async () => {
  const { run } = await friends({ coloured: true });
  expect(await run('ls -r 4')).toEqual([
    '\x1b[36m(Rex,4)\x1b[0m<-\x1b[33m[:OWNS]\x1b[0m-\x1b[36m(Ann,1)\x1b[0m',
  ]);
});

test.each([
  ['ls -d sideways', '-d must be one of OUTGOING, INCOMING, BOTH'],
  ['ls -d', '-d needs a value'],
  ['ls -rf KNOWS:up', 'A direction is'],
  ['ls -f "name:("', 'is no regular expression'],
  ['ls -z', 'ls has no option -z'],
  ['ls Bob', 'ls takes an id'],
  ['ls :', 'Name a label'],
])('%s is refused', async (line, message) => {
  const { run } = await friends();
  await refused(run(`cd 1 && ${line}`), 'INVALID_ARGUMENT', message);
});
