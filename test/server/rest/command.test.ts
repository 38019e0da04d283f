import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, kithgraph, startCommand } from '../../support/command.js';
import { connectBare, discard, newSchemaName } from '../../support/graphs.js';
import { hold, untilBlocked, watchedUrl } from '../../support/interleaving.js';
import { TOKEN } from '../../support/rest.js';

test('serve makes the tables, obeys its options, and on SIGTERM finishes what it began', async () => {
  const schema = newSchemaName();
  const graph = await connectBare({ schema });
  onTestFinished(() => discard(graph));
  const folder = folderWith({
    token: `${TOKEN}\n`,
    'own.mjs':
      "export const extensions = { Own: { hi: { extends: 'graphdb', run: () => 'hi' } } };",
  });
  const { child, ended } = startCommand([
    ...['--url', watchedUrl(schema), '--schema', schema, '--json', 'serve', '--port=0'],
    ...['--token-file', join(folder, 'token'), '--extensions', join(folder, 'own.mjs')],
    ...['--limit', 'batchJobs=1', '--limit', 'valueBytes=20', '--drain', '60'],
  ]);
  const failed = ended.then(({ stderr }) => [stderr]);
  const [line] = (await Promise.race([once(child.stdout, 'data'), failed])) as [string];
  const { url } = JSON.parse(line) as { url: string };
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const headers = { authorization: `Bearer ${TOKEN}` };
  const send = (method: string, path: string, body?: string) =>
    fetch(`${url}db/data/${path}`, { method, body, headers });

  expect((await fetch(`${url}db/data/`)).status).toBe(401);
  expect(await (await send('POST', 'ext/Own/graphdb/hi')).json()).toBe('hi');
  expect((await send('POST', 'batch', '[{}, {}]')).status).toBe(413);
  expect((await send('POST', 'node', `{"a": "${'x'.repeat(30)}"}`)).status).toBe(400);
  expect((await send('POST', 'node')).status).toBe(201);

  const held = await hold(graph, () => graph.nodes.update(1, { a: 1 }));
  const waiting = send('PUT', 'node/1/properties/b', '2');
  await untilBlocked(graph);
  child.kill('SIGTERM');
  await vi.waitFor(() => expect(fetch(`${url}health`)).rejects.toThrow(), { timeout: 30_000 });
  await held.commit();
  const answer = await waiting;
  expect([answer.status, answer.headers.get('connection')]).toEqual([204, 'close']);
  expect(await ended).toEqual({ status: 0, stdout: line, stderr: '' });
  expect((await graph.nodes.get(1)).properties).toEqual({ a: 1, b: 2 });
});

test('serve refuses another address without a token, before it opens anything', async () => {
  // With this URL, a command that got past the refusal would end before it could bind.
  expect(await kithgraph(['--url', 'no:database', 'serve', '--host', '0.0.0.0'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a token') as string,
  });
});
