import { expect, test } from 'vitest';
import { contentsOf } from '../../support/graph-contents.js';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test('mknode takes labels and loose JSON, and can go to the node', async () => {
  const { run } = await friends();
  const map = `{name: 'Di "D" Lee', "age": 3, mark: 1.0, tags: [a, b c]}`;
  expect(await run(`mknode -v --cd -l Person:Actor --np ${map} && ls -v`)).toEqual([
    'Node (Di "D" Lee,7) created',
    ':Actor:Person',
    '*age  =[3] (long)',
    '*mark =[1.0] (double)',
    '*name =[Di "D" Lee] (String)',
    '*tags =[a],[b c] (String[])',
  ]);
  expect(await run(`mknode --np "{'name':'Ed'}" && ls $LAST_CREATED_NODE`)).toEqual([
    '*name =[Ed]',
  ]);
});

test.each([
  ['mkrel -t A_RELATIONSHIP_TYPE -d OUTGOING -c', '(me)-[:A_RELATIONSHIP_TYPE]->(7)'],
  ['mkrel -t A_RELATIONSHIP_TYPE -d OUTGOING -n 2', '(me)-[:A_RELATIONSHIP_TYPE]->(Bob,2)'],
  ['mkrel -t LIKES 2', '(me)-[:LIKES]->(Bob,2)'],
  ['mkrel -ctd LIKES i --np {name: Di}', '(me)<-[:LIKES]-(Di,7)'],
])('%s', async (line, listed) => {
  const { run } = await friends();
  expect(await run(`cd 6 && ${line} && ls`)).toEqual([listed]);
});

test('mkrel reports, sets properties, goes along and keeps the new ids', async () => {
  const { run } = await friends();
  expect(await run('cd 6 && mkrel -cvt LIKES --rp {stars: 5} --cd && pwd')).toEqual([
    'Node (7) created',
    'Relationship [:LIKES,6] created',
    'Current is (7)',
    '(6)-->(7)',
  ]);
  expect(await run('cd -r $LAST_CREATED_RELATIONSHIP && ls -p')).toEqual(['*stars =[5]']);
});

test.each([
  ['set -t int age 29', '*age =[29] (long)'],
  ['set -t double[] my_values [1.4,12.2,13]', '*my_values =[1.4],[12.2],[13.0] (double[])'],
  ['set k 29', '*k =[29] (String)'],
  ['set k ""', '*k =[] (String)'],
  ['set -t boolean k TRUE', '*k =[true] (boolean)'],
  ['set -t byte k -128', '*k =[-128] (long)'],
  ['set -t short k 32767', '*k =[32767] (long)'],
  ['set -t char k é', '*k =[é] (String)'],
  ['set -t long k 9223372036854775807', '*k =[9223372036854775807] (bigint)'],
  ['set -t float k -.5', '*k =[-0.5] (double)'],
  ['set -t String[] k ["a, b", c, 1]', '*k =[a, b],[c],[1] (String[])'],
  ['set -t date k 2001-02-03', '*k =[2001-02-03T00:00:00.000Z] (date)'],
  ['set -t json k {a: [1, x]}', '*k =[{a: [1, "x"]}] (json)'],
  ['set __proto__ x', '*__proto__ =[x] (String)'],
])('%s', async (line, listed) => {
  const { run } = await friends();
  expect(await run(`cd 6 && ${line} && ls -v`)).toEqual([listed]);
});

test('labels are added and removed', async () => {
  const { run } = await friends();
  expect(await run('cd 6 && set -l :A:B:C && rm -l B && ls')).toEqual([':A:C']);
});

test('rm removes a property, and only remarks on a missing one', async () => {
  const { run } = await friends();
  expect(await run('cd 1 && rm age && rm age && ls -p')).toEqual([
    'There is no property "age".',
    ':Person',
    '*name =[Ann]',
  ]);
});

test('mv keeps the type of a value, and overwrites with -o', async () => {
  const { run } = await friends();
  await run('cd -r 1 && set -t double a 2 && mv a b');
  expect(await run('ls -pv')).toEqual(['*b     =[2.0] (double)', '*since =[2019] (long)']);
  expect(await run('mv -o b since && mv -o since since && ls -p')).toEqual(['*since =[2.0]']);
});

test('rmnode deletes a bare node, and with -f any', async () => {
  const { run, graph } = await friends();
  expect(await run('rmnode 6 && cd 1 && rmnode -f && pwd')).toEqual(['Current is (?)', '(?)']);
  expect([await graph.nodes.count(), await graph.relationships.count()]).toEqual([4, 1]);
});

test('rmrel -d deletes the other node only if that is left bare', async () => {
  const { run, graph } = await friends();
  await run('cd 1 && rmrel -d 4 && rmrel -fd 1 && rmrel 5');
  expect(await run('ls -rv')).toEqual(['(me)<-[:KNOWS,3]-(Cy,3)']);
  const left = await Promise.all([4, 2, 5].map(async (id) => (await graph.nodes.find(id))?.id));
  expect(left).toEqual([undefined, 2, 5]);
});

test.each([
  ['mknode --np {name: }', 'INVALID_ARGUMENT', 'is not JSON'],
  ['mknode --np [1]', 'INVALID_ARGUMENT', '--np needs a map'],
  ['mknode --np {a: 1', 'INVALID_ARGUMENT', 'A { is not closed'],
  ['mkrel -c', 'INVALID_ARGUMENT', 'needs a type'],
  ['mkrel -t A', 'INVALID_ARGUMENT', 'either the id of a node, or -c'],
  ['mkrel -t A -c 2', 'INVALID_ARGUMENT', 'either the id of a node, or -c'],
  ['mkrel -t A 2 --np {a: 1}', 'INVALID_ARGUMENT', 'only with -c'],
  ['mkrel -t A 99', 'NOT_FOUND', '99'],
  ['mkrel -ct A -d both', 'INVALID_ARGUMENT', 'OUTGOING, INCOMING'],
  ['mkrel -ct ""', 'INVALID_ARGUMENT', 'type'],
  ['set name', 'INVALID_ARGUMENT', 'set takes KEY VALUE'],
  ['set name Ann Lee', 'INVALID_ARGUMENT', 'Quote text'],
  ['set -t byte k 128', 'INVALID_ARGUMENT', 'not of the type byte'],
  ['set -t int k 1.5', 'INVALID_ARGUMENT', 'not of the type int'],
  ['set -t double k 1,5', 'INVALID_ARGUMENT', 'not of the type double'],
  ['set -t int[] k [1, x]', 'INVALID_ARGUMENT', '"x" is not of the type int'],
  ['set -t int[] k 1', 'INVALID_ARGUMENT', 'needs a list'],
  ['set -t date k 2001-02-30', 'INVALID_ARGUMENT', 'not of the type date'],
  ['set -t colour k red', 'INVALID_ARGUMENT', 'is no type'],
  ['mv height size', 'NOT_FOUND', 'no property "height"'],
  ['mv age name', 'INVALID_ARGUMENT', 'mv -o overwrites'],
  ['rmnode', 'DELETE_RESTRICTED', 'rmnode -f'],
  ['rmrel 2', 'INVALID_ARGUMENT', 'does not touch'],
  ['cd && set a b', 'INVALID_ARGUMENT', 'This is the root'],
  ['cd -r 1 && mkrel -ct A', 'INVALID_ARGUMENT', 'cd start or cd end'],
])('%s is refused, and writes nothing', async (line, code, message) => {
  const { run, graph } = await friends();
  const before = await contentsOf(graph);
  await refused(run(`cd 1 && ${line}`), code, message);
  expect(await contentsOf(graph)).toEqual(before);
});
