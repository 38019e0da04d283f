import { deepStrictEqual } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { loadOnce } from '../load-once.js';
import { format, seeded, summarize, target } from '../measure.js';
import { insertPeople, Person } from '../social-graph.js';

const [SCHEMA, PEOPLE] = ['served', 10_000];
const [ROUNDS, ROUND_MS] = [7, 2000];
/** In requests, since the compiler goes by those and not by time. */
const WARM_UP = 20_000;

interface Usage extends NodeJS.MemoryUsage {
  readonly cpuMicroseconds: number;
}

type Server = Awaited<ReturnType<typeof start>>;

/** GET of a node, with each server in a process of its own. */
export async function rest(url: string): Promise<void> {
  await loadOnce(url, SCHEMA, [Person], (client) => insertPeople(client, SCHEMA, PEOPLE));
  const [ours, bare] = [await start('kithgraph', url), await start('bare', url)];
  try {
    await compareRates(ours, bare);
    await crowd(ours);
  } finally {
    for (const { stop } of [ours, bare]) stop();
  }
}

async function compareRates(ours: Server, bare: Server): Promise<void> {
  const dataOf = async ({ port }: Server) => {
    const response = await fetch(`http://127.0.0.1:${port}/db/data/node/7`);
    return ((await response.json()) as { data: unknown }).data;
  };
  const runs = [ours, bare].map((server) => ({
    server,
    rates: [] as number[],
    cpu: [] as number[],
  }));
  for (const { server } of runs) {
    deepStrictEqual(await dataOf(server), { name: 'Person 7', age: 25 });
    for (let warm = 0; warm < WARM_UP;) {
      const { answered, errors } = await load(server, 20, ROUND_MS);
      deepStrictEqual(errors, 0);
      warm += answered;
    }
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { server, rates, cpu } of round % 2 === 0 ? runs : runs.toReversed()) {
      const before = await server.usage();
      const { answered, errors, rate } = await load(server, 20, ROUND_MS);
      deepStrictEqual(errors, 0);
      rates.push(rate);
      cpu.push(((await server.usage()).cpuMicroseconds - before.cpuMicroseconds) / answered);
    }
  }
  console.log(`\nGET of a node, by 20 clients (${ROUNDS} rounds)`);
  const [own, other] = runs.map(({ server, rates, cpu }) => {
    const [rate, cost] = [summarize(rates).median, summarize(cpu).median];
    console.log(
      `  ${server.name.padEnd(12)}${format(rate)} a second, ${format(cost)} µs of CPU each`,
    );
    return rate;
  });
  target("the share of the bare route's rate", own! / other!, 'at least', 0.5);
}

async function crowd(server: Server): Promise<void> {
  const total = await load(server, 200, 2 * ROUND_MS);
  const before = await server.usage(true);
  const { answered, errors } = await load(server, 200, 10 * ROUND_MS);
  const after = await server.usage(true);
  const megabytes = (bytes: number) => format(bytes / 1e6);
  console.log(`\n200 clients on a pool of 10 (${answered} requests)`);
  console.log(`  resident memory: ${megabytes(before.rss)} MB, then ${megabytes(after.rss)} MB`);
  target('the number of errors', total.errors + errors, 'at most', 0);
  // The heap's size varies by about this much from one collection to the next.
  target('the growth of the heap in MB', (after.heapUsed - before.heapUsed) / 1e6, 'at most', 1);
}

async function start(name: string, url: string) {
  const execArgv = [...process.execArgv, '--expose-gc'];
  const program = new URL('../contenders/servers.ts', import.meta.url);
  const child = fork(program, [name, url, SCHEMA], { execArgv });
  const ended = once(child, 'exit').then(() => [new Error(`The ${name} server has ended.`)]);
  const next = async <T>() => {
    const [message] = (await Promise.race([once(child, 'message'), ended])) as [T | Error];
    if (message instanceof Error) throw message;
    return message;
  };
  const usage = (collect = false) => (child.send(collect), next<Usage>());
  return { name, port: await next<number>(), usage, stop: () => child.kill() };
}

/** Clients on plain sockets, since a real client would cost more than the server and hide it. */
async function load({ port }: Server, clients: number, milliseconds: number) {
  const random = seeded(clients);
  const began = performance.now();
  let [answered, errors] = [0, 0];
  const client = () => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
    const ask = () => {
      const id = 1 + Math.floor(random() * PEOPLE);
      socket.write(`GET /db/data/node/${id} HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\n\r\n`);
    };
    let [received, finished] = ['', false];
    socket.on('connect', ask).on('error', () => undefined);
    socket.on('data', (text: string) => {
      const bodyAt = (received += text).indexOf('\r\n\r\n') + 4;
      const length = Number(/content-length: (\d+)/i.exec(received)?.[1]);
      if (bodyAt < 4 || received.length < bodyAt + length) return;
      if (received.startsWith('HTTP/1.1 200')) answered++;
      else errors++;
      received = '';
      if ((finished = performance.now() - began > milliseconds)) socket.end();
      else ask();
    });
    return new Promise((done) => socket.on('close', () => done(finished || errors++)));
  };
  await Promise.all(Array.from({ length: clients }, client));
  return { answered, errors, rate: (1000 * answered) / (performance.now() - began) };
}
