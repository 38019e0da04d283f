import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type Graph } from 'kithgraph';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { attempt, ROOT } from '../support/programs.js';
import { heapInUse } from './mixed-operations.js';
import { expectWhole } from './whole.js';

async function open(url: string): Promise<Graph> {
  const graph = await connect({ url });
  onTestFinished(() => graph.close());
  await graph.migrate();
  return graph;
}

/** Kills a writer some time after its tenth step, and gives the steps that it had acknowledged. */
async function killWriter(url: string, first: number, delayMs: number): Promise<number[]> {
  const args = ['--import', 'tsx', 'test/faults/endless-writer.ts', url, String(first)];
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  const steps: number[] = [];
  for await (const line of createInterface(child.stdout)) {
    if (steps.push(Number(line)) === 10) void sleep(delayMs).then(() => child.kill('SIGKILL'));
  }
  expect(await closed).toEqual([null, 'SIGKILL']);
  return steps;
}

test('a process that is killed as it writes leaves each write whole or absent', async () => {
  const url = `file:${folderWith()}`;
  const acknowledged: number[] = [];
  for (const round of [1, 2, 3]) {
    acknowledged.push(...(await killWriter(url, round * 1_000_000, round * 7)));
  }
  const graph = await open(url);
  const { rows } = await graph.query<{ step: number }>(
    'MATCH (a:Half)-[:PAIR]->(b:Half) WHERE a.step = b.step RETURN a.step AS step',
  );
  expect(rows.map(({ step }) => step)).toEqual(expect.arrayContaining(acknowledged));
  expect(rows.length).toBeLessThanOrEqual(acknowledged.length + 3);
  expect(await graph.nodes.count()).toBe(2 * rows.length);
  await graph.nodes.create(['Later']);
  await expectWhole(graph);
});

test('a crash of the engine fails its call and all later ones, and stores nothing', async () => {
  const url = `file:${folderWith()}`;
  const graph = await open(url);
  await graph.nodes.create(['Kept']);
  const overflow = sql`select (repeat('[', 100000) || repeat(']', 100000))::jsonb`;
  const write = () => graph.nodes.create(['Lost']).then(() => overflow.execute(graph.kysely));
  await expect(graph.transaction(write)).rejects.toThrow('crashed');
  await expect(graph.nodes.count()).rejects.toMatchObject({
    code: 'CONNECTION_FAILED',
    message: expect.stringContaining('connect again'),
  });
  await graph.close();
  const reopened = await open(url);
  expect([await reopened.nodes.count('Kept'), await reopened.nodes.count()]).toEqual([1, 1]);
  await expectWhole(reopened);
});

test('neither the answers that it has given nor its write-ahead log pile up', async () => {
  const graph = await open('memory:');
  const before = heapInUse();
  for (let round = 0; round < 10; round++) {
    await sql`select repeat('x', 1000) from generate_series(1, 5000)`.execute(graph.kysely);
  }
  expect(heapInUse() - before).toBeLessThan(10e6);

  // Each switch ends a file of 16 MB.
  for (let file = 0; file < 12; file++) {
    await graph.nodes.create([]);
    await sql`select pg_switch_wal()`.execute(graph.kysely);
  }
  const query = sql<{ bytes: number }>`
    select (pg_current_wal_lsn() - redo_lsn)::integer as bytes from pg_control_checkpoint()`;
  const unchecked = async () => (await query.execute(graph.kysely)).rows[0]!.bytes;
  await expect.poll(unchecked, { timeout: 30_000 }).toBeLessThanOrEqual(64 * 1024 ** 2);
  await expectWhole(graph);
});

test('a call that waits for the one connection times out, and its process lives to say so', async () => {
  const program = `const { connect } = await import('./index.ts');
    const graph = await connect({ url: 'memory:', limits: { connectionWaitMs: 2000 } });
    await graph.migrate();
    let begin;
    const outside = new Promise((resolve) => (begin = resolve)).then(() => graph.nodes.count());
    await graph.transaction(() => (begin(), outside)).catch(({ code }) => console.log(code));
    console.log((await graph.check()).ok);
    await graph.close();`;
  const args = ['--import', 'tsx', '--input-type=module', '-e', program];
  expect(await attempt(process.execPath, args, { cwd: ROOT })).toEqual({
    status: 0,
    stdout: 'POOL_TIMEOUT\ntrue\n',
    stderr: '',
  });
});
