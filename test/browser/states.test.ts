import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { openGraph } from '../support/graphs.js';
import { inChromium, schoolGraph } from './visit.js';

const visit = inChromium();

test('an empty graph says so, until a query writes to it', async () => {
  const { page, run, textOf, linesOf } = await visit(await openGraph());
  await textOf('#welcome').toContain('This graph is empty');
  await page.getByLabel('Search nodes').fill('anyone');
  await textOf('#hits').toContain('No match.');
  await run('MATCH (n) RETURN n');
  await textOf('#table-view').toContain('No rows');
  await run('CREATE (:First)');
  await textOf('#table-view').toContain('Nodes created: 1.');
  await linesOf('#labels li').toEqual(['All nodes 1', 'First 1']);
});

test('a faulty query shows its place, and a server that is gone is named', async () => {
  const { page, server, run, textOf } = await visit(await openGraph());
  await run('MATCH (n) RETURN m');
  await textOf('#query-state [role=alert]').toMatch(/"m" is not defined[^]*column 18/);
  await server.close();
  await page.getByRole('button', { name: 'Try again' }).click();
  await textOf('#query-state [role=alert]').toContain('The server does not answer');
});

test('a slow query shows that it runs, and Stop ends it on the server', async () => {
  const graph = await openGraph();
  let state = 'not begun';
  graph.procedures.register('test.forever', {
    inputs: {},
    outputs: { n: 'integer' },
    async *run() {
      try {
        for (state = 'running'; ;)
          yield { n: await new Promise<number>((done) => setTimeout(done, 1, 1)) };
      } finally {
        state = 'ended';
      }
    },
  });
  const { page, run, textOf } = await visit(graph, { server: { limits: { requestMs: 600_000 } } });
  await run('CALL test.forever() YIELD n RETURN count(n)');
  await textOf('#query-state').toContain('Running…');
  await expect.poll(() => state).toBe('running');
  await page.locator('#query-state').getByRole('button', { name: 'Stop' }).click();
  await expect.poll(() => state).toBe('ended');
  await textOf('#query-state').toBe('');
});

test('a search of a large graph pauses, and goes further when asked', async () => {
  const graph = await openGraph();
  await sql`insert into ${sql.id(graph.schema, 'node')} (labels)
    select ':' from generate_series(1, 200000)`.execute(graph.kysely);
  await graph.nodes.create(['Late'], { name: 'Needle' });
  const { page, textOf, linesOf } = await visit(graph);
  await page.getByLabel('Search nodes').fill('needle');
  await textOf('#hits').toContain('No match in the first 200,000.');
  await page.getByRole('button', { name: 'Search further' }).click();
  await linesOf('#hits li').toEqual(['Needle Late']);
});

test('below a base path it asks for the token, and says that it may only read', async () => {
  const server = { token: 'a-token-that-is-long-enough', basePath: '/graph', readOnly: true };
  const { page, run, textOf } = await visit(await schoolGraph(), { server });
  const give = async (token: string) => {
    await page.getByLabel('Token', { exact: true }).fill(token);
    await page.keyboard.press('Enter');
  };
  await give('another');
  await textOf('#token-dialog').toContain('That token was refused.');
  await give(server.token);
  await textOf('#about').toContain('read-only');
  await page.reload();
  await run('CREATE ()');
  await textOf('#query-state [role=alert]').toContain('may only read');
});

test('the theme follows the system, in the drawing too, and a choice is kept', async () => {
  const { page, run, textOf, drawn } = await visit(await schoolGraph());
  const isLight = (colour: string) => Number(/\d+/.exec(colour)) > 128;
  const paper = async () =>
    isLight(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  const both = async () => ({ paper: await paper(), ink: isLight((await drawn())[0]!.ink) });
  await run('MATCH (n) RETURN n LIMIT 1');
  await textOf('#size').toContain('1 node');
  expect(await both()).toEqual({ paper: true, ink: false });
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(both).toEqual({ paper: false, ink: true });
  await page.getByLabel('Use the light theme').click();
  await page.reload();
  expect(await paper()).toBe(true);
});

test('at the width of a phone, nothing runs off the side', async () => {
  const browser = { viewport: { width: 360, height: 700 } };
  const { page, textOf, drawn } = await visit(await schoolGraph(), { browser });
  await page.getByRole('button', { name: 'Draw a sample' }).click();
  await textOf('#size').toBe('18 nodes, 29 relationships');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect((await drawn()).filter(({ onScreen: { x } }) => x < 0 || x > 360)).toEqual([]);
});

test('the policy allows only its own server, and no markup from text', async () => {
  const { headers } = await visit(await openGraph());
  const policy = headers['content-security-policy']!;
  expect(policy).toMatch(/^default-src 'none'.*frame-ancestors 'none'.*trusted-types 'none'$/);
  expect(policy).not.toMatch(/unsafe|\*|:/);
});
