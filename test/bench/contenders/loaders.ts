import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Graph } from 'kithgraph';
import type pg from 'pg';
import { DataSource, EntitySchema } from 'typeorm';
import { sendCopy } from '../../../src/database/copy-query.js';
import { Person } from '../social-graph.js';

/** People are numbered from 1. */
export interface Social {
  readonly people: number;
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

export const SCHEMA = 'loading';
const TYPEORM_BATCH = 10_000;

const personOf = (n: number) => ({ name: `Person ${n}`, age: 18 + (n % 60) });

export async function bulkLoad(graph: Graph, { people, starts, ends }: Social): Promise<void> {
  await graph.bulk(async (load) => {
    const ids = [0];
    for (let n = 1; n <= people; n++) ids.push(await load.node(Person, personOf(n)));
    for (let at = 0; at < starts.length; at++) {
      await load.relationship(ids[starts[at]!]!, 'KNOWS', ids[ends[at]!]!);
    }
  });
}

/** Encodes the rows and drops every index and key. What is left to time is only the server's. */
export async function rawCopy(client: pg.Client, { people, starts, ends }: Social) {
  const line = (n: number) => `${n}\t:Person:\t${JSON.stringify(personOf(n))}\n`;
  const nodes = Buffer.from(Array.from({ length: people }, (_, at) => line(at + 1)).join(''));
  const links = Buffer.from(
    starts.map((start, at) => `${start}\t${ends[at]}\tKNOWS\t:Person:\t:Person:\n`).join(''),
  );
  const tables = `('${SCHEMA}.node'::regclass, '${SCHEMA}.relationship'::regclass)`;
  const { rows } = await client.query<{ drop: string; make: string }>(`
    select contype = 'f' as late, format('alter table %s drop constraint %I', conrelid::regclass,
      conname) as drop, format('alter table %s add constraint %I %s', conrelid::regclass, conname,
      pg_get_constraintdef(oid)) as make
    from pg_constraint where conrelid in ${tables} and contype in ('p', 'u')
    or confrelid in ${tables}
    union all select false, 'drop index ' || indexrelid::regclass, pg_get_indexdef(indexrelid)
    from pg_index where indrelid in ${tables}
    and indexrelid not in (select conindid from pg_constraint) order by late`);
  for (const { drop } of rows.toReversed()) await client.query(drop);
  const copy = (into: string, data: Buffer) =>
    sendCopy(client, { sql: `copy ${SCHEMA}.${into} from stdin`, data: [data], eager: false });
  return async () => {
    await client.query('begin');
    await copy('node (id, labels, properties)', nodes);
    await copy('relationship (start_id, end_id, type, start_labels, end_labels)', links);
    for (const { make } of rows) await client.query(make);
    await client.query('commit');
  };
}

/** The tables that TypeORM has in the other suites, filled in one transaction. */
export async function typeormInserts(url: string, { people, starts, ends }: Social) {
  const key = { type: Number, primary: true } as const;
  const person = new EntitySchema<{ id: number; name: string; age: number }>({
    name: 'person',
    columns: { id: { ...key, generated: true }, name: { type: String }, age: { type: Number } },
  });
  const knows = new EntitySchema({ name: 'knows', columns: { start_id: key, end_id: key } });
  const source = new DataSource({
    type: 'postgres',
    url,
    schema: SCHEMA,
    entities: [person, knows],
  });
  await source.initialize();
  await source.query(`
    create table ${SCHEMA}.person (id serial primary key, name text not null unique,
      age integer not null);
    create table ${SCHEMA}.knows (start_id integer references ${SCHEMA}.person,
      end_id integer references ${SCHEMA}.person, primary key (start_id, end_id));
    create index on ${SCHEMA}.knows (end_id, start_id)`);
  return async () => {
    await source.transaction(async (manager) => {
      const insert = async (into: EntitySchema, count: number, rowAt: (at: number) => object) => {
        for (let from = 0; from < count; from += TYPEORM_BATCH) {
          const length = Math.min(TYPEORM_BATCH, count - from);
          const rows = Array.from({ length }, (_, at) => rowAt(from + at));
          const query = manager.createQueryBuilder().insert().into(into).values(rows);
          await query.updateEntity(false).execute();
        }
      };
      await insert(person, people, (at) => personOf(at + 1));
      await insert(knows, starts.length, (at) => ({ start_id: starts[at], end_id: ends[at] }));
    });
    await source.destroy();
  };
}

/** @param copies How many times each relationship is written. */
export async function writeCsv(folder: string, { people, starts, ends }: Social, copies = 1) {
  const write = (name: string, header: string, count: number, lineAt: (at: number) => string) =>
    pipeline(
      function* () {
        yield `${header}\n`;
        for (let from = 0; from < count; from += 10_000) {
          const length = Math.min(10_000, count - from);
          yield Array.from({ length }, (_, at) => `${lineAt(from + at)}\n`).join('');
        }
      },
      createWriteStream(join(folder, name)),
    );
  await write('nodes.csv', '~id,~label,name:string,age:int', people, (at) => {
    const { name, age } = personOf(at + 1);
    return `${at + 1},Person,${name},${age}`;
  });
  await write('links.csv', '~from,~to,~label', copies * starts.length, (at) => {
    return `${starts[at % starts.length]},${ends[at % starts.length]},KNOWS`;
  });
}
