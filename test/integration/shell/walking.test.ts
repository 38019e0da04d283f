import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

const BOB = '(me)-[:KNOWS]->(Bob,2)';
const CY_BY_BOB = `${BOB}-[:KNOWS]->(Cy,3)`;
const CY = '(me)<-[:KNOWS]-(Cy,3)';

test.each([
  ['trav -r KNOWS', ['(me)', BOB, CY_BY_BOB]],
  ['trav -r KNOWS -o breadth', ['(me)', BOB, CY]],
  ['trav -r KNOWS:out -o POSTORDER_DEPTH_FIRST', [CY_BY_BOB, BOB, '(me)']],
  ['trav -r KNOWS:out -d 1 -v', ['(me)', '(me)-[:KNOWS,1]->(Bob,2)']],
  ['trav -qir own.', ['(me)', '(me)-->(Rex,4)']],
  ['trav -r NONE.*', ['(me)']],
  ['trav -r NONE', ['(me)']],
  ['trav -r KNOWS:o -u RELATIONSHIP_PATH -f name:Ann', ['(me)', `${CY_BY_BOB}-[:KNOWS]->(me)`]],
  ['trav -r KNOWS:o -f name:Cy', [CY_BY_BOB]],
  ['trav -r KNOWS:o -f name:.*,age:4.', [BOB]],
  ['trav -r KNOWS:o -e "position.length === 2"', [CY_BY_BOB]],
  ['trav -e "Evaluation.of(true, false)"', ['(me)']],
  ['paths 3', [CY]],
  ['paths -a shortestPath -f KNOWS:out 3', [CY_BY_BOB]],
  ['paths -a pathsWithLength -m 2 -q 3', ['(me)-->(Bob,2)-->(Cy,3)']],
  ['paths -a allSimple -m 1 3', [CY]],
  ['paths --from 4 2', ['(Rex,4)<-[:OWNS]-(me)-[:KNOWS]->(Bob,2)']],
  ['paths -f NONE.* 3', []],
  ['paths -a pathsWithLength -m 1 -f NONE.* 3', []],
  ['paths 6', []],
])('%s', async (line, lines) => {
  const { run } = await friends();
  expect(await run(`cd 1 && ${line}`)).toEqual(lines);
});

test('trav comes once to each node that is connected', async () => {
  const { run } = await friends();
  const ends = (await run('cd 1 && trav')).map((path) => path.slice(path.lastIndexOf('(')));
  expect(ends.sort()).toEqual(['(Acme Ltd,5)', '(Bob,2)', '(Cy,3)', '(Rex,4)', '(me)']);
});

test('paths gives all that there are, or with -s one', async () => {
  const { run } = await friends();
  expect((await run('cd 1 && paths -a allPaths 3')).sort()).toEqual([CY_BY_BOB, CY]);
  expect((await run('paths -a allSimplePaths 3')).sort()).toEqual([CY_BY_BOB, CY]);
  expect(await run('paths -sa allSimplePaths 3')).toHaveLength(1);
});

test('trav -c runs a command for each hit', async () => {
  const { run, graph } = await friends();
  await graph.nodes.delete(3);
  await graph.nodes.delete(4);
  expect(await run('cd 2 && trav -o depth -r KNOWS:both,HAS_.*:incoming -c "ls $i"')).toEqual([
    ...['(me)', ':Person', '*age  =[41]', '*name =[Bob]', '(me)<-[:KNOWS]-(Ann,1)'],
    ...['(Ann,1)', ':Person', '*age  =[29]', '*name =[Ann]'],
    ...['(Ann,1)-[:KNOWS]->(me)', '(Ann,1)<-[:HAS_STAFF]-(Acme Ltd,5)'],
    ...['(Acme Ltd,5)', ':Firm', '*title =[Acme Ltd]', '*url   =[http://acme.example]'],
    '(Acme Ltd,5)-[:HAS_STAFF]->(Ann,1)',
  ]);
});

test('trav -c does not walk into what its commands create', async () => {
  const { run, graph } = await friends();
  await run('cd 1 && trav -r KNOWS -c "cd -a $i && mkrel -ct KNOWS"');
  expect(await graph.nodes.count()).toBe(9);
});

test('when the command of one hit fails, those of all hits are undone', async () => {
  const { run, graph } = await friends();
  await refused(run('cd 1 && trav -r KNOWS:o -c "cd -a $i && mv age years"'), 'NOT_FOUND');
  expect((await graph.nodes.get(1)).properties).toEqual({ name: 'Ann', age: 29 });
  expect(await run('pwd')).toEqual(['Current is (Ann,1)', '(Ann,1)']);
});

test.each([
  ['trav -o post', 'could be postorderDepthFirst or postorderBreadthFirst'],
  ['trav -d -1', '-d must be a whole number'],
  ['trav -r KNOWS:up', 'A direction is'],
  ['trav -e 7', 'Evaluation'],
  ['trav -c commit', 'cannot begin or end'],
  ['paths -a all 3', 'could be allPaths or allSimplePaths'],
  ['paths -a pathsWithLength 3', 'needs the length'],
  ['paths', 'paths takes ID'],
])('%s is refused', async (line, message) => {
  const { run } = await friends();
  await refused(run(`cd 1 && ${line}`), 'INVALID_ARGUMENT', message);
});
