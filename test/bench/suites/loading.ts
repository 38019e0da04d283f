import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, type Graph } from 'kithgraph';
import pg from 'pg';
import { bulkLoad, rawCopy, SCHEMA, typeormInserts, writeCsv } from '../contenders/loaders.js';
import type { Social } from '../contenders/loaders.js';
import { IMPORT_PROGRAM, importCsv } from '../import-csv.js';
import { format, summarize, target } from '../measure.js';
import { PEOPLE, Person, socialLinks } from '../social-graph.js';

const ROUNDS = 3;
const [COPY, BULK, IMPORT, TYPEORM] = ['raw COPY', 'graph.bulk()', 'import of CSV', 'TypeORM'];

interface Bench {
  readonly url: string;
  readonly client: pg.Client;
  readonly graph: Graph;
  readonly folder: string;
}

/** Loading the social graph into empty tables, and the memory that importing it takes. */
export async function loading(url: string): Promise<void> {
  const people = Number(process.env.BENCH_PEOPLE ?? PEOPLE);
  const client = new pg.Client(url);
  await client.connect();
  const graph = await connect({ url, schema: SCHEMA, models: [Person] });
  const bench = { url, client, graph, folder: mkdtempSync(join(tmpdir(), 'kithgraph-loading-')) };
  try {
    await times(bench, socialOf(people));
    await memory(bench, people);
  } finally {
    rmSync(bench.folder, { recursive: true });
    await client.query(`rollback; drop schema if exists ${SCHEMA} cascade`);
    await Promise.all([client.end(), graph.close()]);
  }
}

function socialOf(people: number): Social {
  return { people, ...socialLinks(people) };
}

async function startEmpty({ client, graph }: Bench): Promise<void> {
  await client.query(`drop schema if exists ${SCHEMA} cascade`);
  await graph.migrate();
  await client.query('checkpoint');
}

async function times(bench: Bench, social: Social): Promise<void> {
  const { url, client, graph, folder } = bench;
  await writeCsv(folder, social);
  // Each prepares off the clock, and gives what is timed.
  const ways = Object.entries({
    [COPY]: () => rawCopy(client, social),
    [BULK]: () => () => bulkLoad(graph, social),
    [IMPORT]: () => () => importCsv(graph, folder),
    [TYPEORM]: () => typeormInserts(url, social),
  });
  const samples = new Map(ways.map(([name]) => [name, [] as number[]]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, prepare] of [...ways.slice(round), ...ways.slice(0, round)]) {
      await startEmpty(bench);
      const load = await prepare();
      const began = performance.now();
      await load();
      samples.get(name)!.push((performance.now() - began) / 1000);
      await checkStored(client, name, social);
    }
  }
  const median = (name: string) => summarize(samples.get(name)!).median;
  console.log(`\nLoading ${social.people} people and ${social.starts.length} relationships`);
  for (const [name, all] of samples) {
    console.log(`  ${name.padEnd(20)}${format(median(name))} s (${all.map(format).join(', ')})`);
  }
  target('bulk() over raw COPY', median(BULK) / median(COPY), 'at most', 1.5);
  target('TypeORM over bulk()', median(TYPEORM) / median(BULK), 'at least', 3);
  target('the import over raw COPY', median(IMPORT) / median(COPY), 'at most', 2);
}

/** Ids may differ, so each relationship is summed up by the ages at its ends. */
async function checkStored(client: pg.Client, way: string, { starts, ends }: Social) {
  const [nodes, links, age] =
    way === TYPEORM
      ? ['person', 'knows', 'age']
      : ['node', 'relationship', `(properties -> 'age')::int`];
  const { rows } = await client.query(`
    with aged as materialized (select id, ${age} - 18 as n from ${SCHEMA}.${nodes})
    select count(*)::float8, sum(a.n * 60 + b.n)::float8 from ${SCHEMA}.${links}
    join aged a on a.id = start_id join aged b on b.id = end_id`);
  const sum = starts.reduce((total, start, at) => total + (start % 60) * 60 + (ends[at]! % 60), 0);
  deepStrictEqual(rows, [{ count: starts.length, sum }], `${way} stored another graph`);
}

async function memory(bench: Bench, people: number): Promise<void> {
  const peak = async (title: string, social: Social, copies: number): Promise<number> => {
    await startEmpty(bench);
    await writeCsv(bench.folder, social, copies);
    const args = [...process.execArgv, IMPORT_PROGRAM, bench.url, SCHEMA, bench.folder];
    const { bytes, ...counts } = JSON.parse(execFileSync(process.execPath, args).toString());
    deepStrictEqual(counts, { nodes: social.people, relationships: copies * social.starts.length });
    console.log(`  ${title.padEnd(48)}${format(bytes / 1e6)} MB`);
    return bytes;
  };
  console.log('\nPeak resident memory of a process that imports');
  const base = await peak('the social graph', socialOf(people), 1);
  const longer = await peak('ten times the relationships, and the same keys', socialOf(people), 10);
  const wider = await peak('ten times the relationships and the keys', socialOf(10 * people), 1);
  console.log(`  That is ${format((wider - longer) / (9 * people))} bytes for each further key.`);
  target('memory for ten times the file over that for one', longer / base, 'at most', 1.25);
}
