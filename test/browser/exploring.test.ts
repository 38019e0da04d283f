import { expect, test } from 'vitest';
import { openGraph } from '../support/graphs.js';
import { inChromium, schoolGraph } from './visit.js';

const visit = inChromium();

test('labels and types have counts, and a label draws its nodes in its colour', async () => {
  const { page, linesOf, textOf, drawn } = await visit(await schoolGraph());
  await linesOf('#labels li').toEqual([
    'All nodes 18',
    'Student 8',
    'Lesson 5',
    'Teacher 3',
    'School 2',
  ]);
  await linesOf('#types li').toContain('ENROLLED_IN 12');
  await textOf('#welcome').toContain('Nothing drawn yet');
  await page.getByRole('button', { name: 'TEACHES' }).click();
  await linesOf('#legend li').toEqual(['Teacher 3', 'Lesson 5']);
  const swatch = page.locator('#legend .swatch').first();
  const colour = await swatch.evaluate((it) => it.style.backgroundColor.replaceAll(' ', ''));
  const teachers = (await drawn()).filter((it) => it.colour === colour).map((it) => it.caption);
  expect(teachers.sort()).toEqual(['Dr Okafor', 'Mr Rogers', 'Ms Jones']);
});

test('values go to the table, and a node there shows its properties', async () => {
  const { page, run, linesOf } = await visit(await schoolGraph());
  await run('MATCH (s:Student) RETURN s, s.age / 2.0 AS half ORDER BY s.name LIMIT 2');
  await linesOf('tr:visible').toEqual(['s half', '(Ada :Student) 10.5', '(Bo :Student) 9.5']);
  await page.getByRole('button', { name: '(Bo :Student)' }).click();
  await linesOf('#details dl').toEqual(['age 19 name Bo']);
});

test('a click expands a node, and nothing that was drawn moves', async () => {
  const browser = { reducedMotion: 'no-preference' } as const;
  const { run, click, textOf, drawn } = await visit(await schoolGraph(), { browser });
  await run("MATCH p = ({name: 'Ada'})--() RETURN p");
  await textOf('#size').toBe('5 nodes, 4 relationships');
  const before = await drawn();
  await click('Algebra');
  await textOf('#status').toBe('Algebra: 4 relationships, all drawn.');
  const places = async () => (await drawn()).map((it) => it.position);
  const gaps = (all: { x: number; y: number }[]) =>
    all.flatMap((a, at) => all.slice(at + 1).map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
  await expect.poll(async () => Math.min(...gaps(await places()))).toBeGreaterThan(70);
  expect(await places()).toHaveLength(8);
  expect((await places()).slice(0, 5)).toEqual(before.map((it) => it.position));
});

test('a huge node gives a sample at a time, with its total', async () => {
  const graph = await openGraph();
  await graph.query(
    "CREATE (h:Hub {name: 'Hub'}) FOREACH (i IN range(1, 1200) | CREATE (h)-[:TO]->())",
  );
  const { page, run, click, textOf } = await visit(graph);
  await run('MATCH (h:Hub) RETURN h');
  await textOf('#size').toContain('1 node');
  await click('Hub');
  await textOf('#status').toBe('Hub: 25 of 1,200 relationships drawn.');
  await page.getByRole('button', { name: 'outgoing TO 1,200' }).click();
  await textOf('#status').toBe('Hub: 50 of 1,200 relationships drawn.');
});

test('the shortest path between two picked nodes is drawn, and the rest dimmed', async () => {
  const { page, run, click, textOf, drawn } = await visit(await schoolGraph());
  await run("MATCH (s) WHERE s.name IN ['Di', 'Eve', 'Hal'] RETURN s");
  await textOf('#size').toContain('3 nodes');
  await click('Di', ['Shift']);
  await click('Eve', ['Shift']);
  await textOf('#status').toBe('2 hops from Di to Eve.');
  const bright = async () => (await drawn()).filter((it) => !it.dimmed).map((it) => it.caption);
  expect((await bright()).sort()).toEqual(['Cy', 'Di', 'Eve']);
  await page.getByLabel('Follow arrows').check();
  await textOf('#status').toBe('No path from Di to Eve.');
  expect(await bright()).toContain('Hal');
});

test('the keyboard alone searches, expands, moves, picks a path and reads a relationship', async () => {
  const { page, textOf, linesOf, drawn } = await visit(await schoolGraph());
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('/', 'f', 'l', 'o');
  await linesOf('#hits li').toEqual(['Flo Student']);
  await press('ArrowDown', 'Enter', 'Enter');
  await textOf('#size').toBe('4 nodes, 3 relationships');
  const [flo, ...others] = await drawn();
  for (const { caption } of [...others, flo!]) {
    await press('j');
    await textOf('#selected bdi >> nth=0').toBe(caption);
  }
  await press('p', 'ArrowLeft', 'p');
  const onTheLeft = others.filter((it) => it.position.x < flo!.position.x).map((it) => it.caption);
  await textOf('#status').toBeOneOf(onTheLeft.map((it) => `1 hop from Flo to ${it}.`));

  await textOf('#details').toContain('Properties');
  await press('i');
  while ((await page.locator('summary:focus').count()) === 0) await press('Tab');
  await press('Enter', 'Tab', 'Enter');
  await linesOf('#selected li').toContain('Flo start');
  await press('d', 'Delete');
  await textOf('#size').toBe('4 nodes, 2 relationships');
});

test('stored text stays text, wherever it is shown', async () => {
  const graph = await openGraph();
  const text = '<img src=x onerror=alert(1)>`"]';
  const node = await graph.nodes.create([text], { name: text, [text]: text });
  await graph.relationships.create(node, text, node);
  const { page, textOf, linesOf, click, drawn } = await visit(graph);
  await page.locator('#labels').getByRole('button', { name: text }).click();
  await linesOf('#legend li').toEqual([`${text} 1`]);
  expect((await drawn()).map((it) => it.caption)).toEqual([text]);
  await click(text);
  await linesOf('#details dd').toEqual([text, text]);
  await textOf('#status').toBe(`${text}: 1 relationship, all drawn.`);
  await page.locator('#types').getByRole('button', { name: text }).click();
  await page.getByLabel('Search nodes').fill('<img');
  await linesOf('#hits .name').toEqual([text]);
  await expect.poll(() => page.locator('td').textContent()).toContain(`-[:${text}]->`);
  expect(await page.locator('img').count()).toBe(1);
});
