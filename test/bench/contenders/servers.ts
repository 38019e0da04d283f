import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { connect } from 'kithgraph';
import pg from 'pg';
import { freePort } from '../../support/postgres-server.js';

// A program: one server on a pool of 10. It sends its port, and then its usage when it is asked.

const [name, url, schema] = process.argv.slice(2) as ['kithgraph' | 'bare', string, string];
const pool = new pg.Pool({ connectionString: url, max: 10 });

/** The command itself, in this process. */
async function ours(): Promise<number> {
  const port = await freePort();
  process.argv.splice(2, Infinity, '--url', url, '--schema', schema, 'serve', '--port', `${port}`);
  void import(new URL('../../../dist/src/cli/bin.js', import.meta.url).href);
  while (!(await fetch(`http://127.0.0.1:${port}/db/data/`).catch(() => false))) await sleep(50);
  return port;
}

/** It sends the statement that kithgraph does, and answers with the row alone. */
async function bare(): Promise<number> {
  let text = '';
  const graph = await connect({ url, schema, onQuery: ({ sql }) => (text = sql) });
  await graph.nodes.get(1);
  await graph.close();
  const app = new Hono().get('/db/data/node/:id', async (context) => {
    const query = { name: 'get', text, values: [context.req.param('id')], rowMode: 'array' };
    const [id, , properties, labels] = (await pool.query<string[]>(query)).rows[0]!;
    return context.json({ id, labels, data: JSON.parse(properties!) as unknown });
  });
  return new Promise((resolve) => {
    const options = { fetch: app.fetch, hostname: '127.0.0.1', port: 0 };
    serve(options, ({ port }: AddressInfo) => resolve(port));
  });
}

process.send!(await (name === 'bare' ? bare() : ours()));
process.on('disconnect', () => process.exit());
process.on('message', (collect) => {
  if (collect) globalThis.gc!();
  const { user, system } = process.cpuUsage();
  process.send!({ ...process.memoryUsage(), cpuMicroseconds: user + system });
});
