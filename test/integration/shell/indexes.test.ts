import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { ownFriends } from '../../support/shell.js';

async function indexed() {
  const friends = await ownFriends();
  await friends.run('cd 1 && index -i persons name && cd 2 && index -i persons name && cd');
  return friends;
}

test('what is indexed is found by its value and by a query', async () => {
  const { run } = await indexed();
  expect(await run('index -g persons name Ann')).toEqual(['(Ann,1)']);
  expect(await run('index -q persons name:B*')).toEqual(['(Bob,2)']);
  expect(await run('index -q persons name "A* OR Z*"')).toEqual(['(Ann,1)']);
  expect(await run('cd 1 && index -i persons age && index -g persons age 29')).toEqual(['(me)']);
});

test('a hit is listed, gone to, or given to a command', async () => {
  const { run } = await indexed();
  expect(await run('index --ls persons name Bob')).toEqual([
    ...['(Bob,2)', ':Person', '*age  =[41]', '*name =[Bob]'],
    ...['(Bob,2)-[:KNOWS]->(Cy,3)', '(Bob,2)<-[:KNOWS]-(Ann,1)'],
  ]);
  expect(await run('index -g persons name Bob -c "ls -f age $i"')).toEqual([
    '(Bob,2)',
    '*age =[41]',
  ]);
  expect(await run('index --cd persons name Bob && pwd')).toContain('Current is (Bob,2)');
  await refused(run('index -q --cd persons name:*'), 'INVALID_ARGUMENT', 'there are 2');
  await refused(run('index --cd persons name Zed'), 'NOT_FOUND', 'Nothing was found');
});

test('-r removes one value, all of a key, or all entries', async () => {
  const { run } = await indexed();
  await run('cd 1 && index -i persons name Annie && index -i persons town Cork');
  const found = () =>
    run('index -g persons name Ann\nindex -g persons name Annie\nindex -g persons town Cork');
  expect(await found()).toHaveLength(3);
  await run('index -r persons name Annie');
  expect(await found()).toHaveLength(2);
  await run('index -r persons name');
  expect(await found()).toHaveLength(1);
  await run('index -r persons');
  expect(await found()).toEqual([]);
});

test('a relationship goes into an index of relationships', async () => {
  const { run } = await indexed();
  await run('cd -r 1 && index -i links since && cd');
  expect(await run('index -t rel -g links since 2019')).toEqual(['[:KNOWS,1]']);
  expect(await run('index --indexes')).toEqual([
    ...['Node indexes:', '  persons'],
    ...['Relationship indexes:', '  links'],
  ]);
  expect(await run('index -t r --delete links && index -t r --indexes')).toEqual([
    'Relationship indexes:',
  ]);
});

test('an index is created with settings, which can be read and changed', async () => {
  const { run } = await ownFriends();
  await run('index --create firms {"provider": "lucene", "type": "fulltext"}');
  expect(await run('cd 5 && index -i firms title && index -q firms title:acme')).toEqual(['(me)']);
  expect(await run('index --set-config firms to_lower_case false')).toEqual([]);
  expect(await run('index -q firms title:acme')).toEqual([]);
  expect(JSON.parse((await run('index --get-config firms')).join(''))).toMatchObject({
    type: 'fulltext',
    toLowerCase: false,
  });
  await run('index --set-config firms to_lower_case');
  expect(await run('index -q firms title:acme')).toEqual(['(me)']);
});

test('a wrong use is explained, and creates no index', async () => {
  const { run } = await indexed();
  await refused(run('index persons'), 'INVALID_ARGUMENT', 'index needs one of -g, -q');
  await refused(run('index -gq persons a b'), 'INVALID_ARGUMENT', 'index needs one of');
  await refused(run('index -g persons name'), 'INVALID_ARGUMENT', 'takes NAME KEY VALUE');
  await refused(run('index -i --cd persons name'), 'INVALID_ARGUMENT', 'only with -g or -q');
  await refused(run('index -g pets name Rex'), 'NOT_FOUND', 'no node index "pets"');
  await refused(run('cd 4 && index -i pets name'), 'NOT_FOUND', 'no property "name"');
  await refused(run('index -t rel -i pets nickname'), 'INVALID_ARGUMENT');
  expect(await run('index --indexes')).toEqual([
    'Node indexes:',
    '  persons',
    'Relationship indexes:',
  ]);
});
