import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import kuzu, { type QueryResult } from 'kuzu';
import { PEOPLE, socialLinks } from '../social-graph.js';

/** The social graph in an embedded Kuzu database in memory, with a prepared shortest path. */
export async function openKuzu() {
  const folder = mkdtempSync(join(tmpdir(), 'kithgraph-kuzu-'));
  const { starts, ends } = socialLinks(PEOPLE);
  const people = Array.from({ length: PEOPLE }, (_, at) => `${at + 1},Person ${at + 1}\n`);
  writeFileSync(join(folder, 'person.csv'), people.join(''));
  writeFileSync(join(folder, 'knows.csv'), starts.map((id, at) => `${id},${ends[at]}\n`).join(''));
  const database = new kuzu.Database(':memory:');
  const connection = new kuzu.Connection(database);
  for (const text of [
    'create node table Person(id int64 primary key, name string)',
    'create rel table Knows(from Person to Person)',
    `copy Person from '${join(folder, 'person.csv')}' (header = false)`,
    `copy Knows from '${join(folder, 'knows.csv')}' (header = false)`,
  ]) {
    ((await connection.query(text)) as QueryResult).close();
  }
  rmSync(folder, { recursive: true });
  const statement = await connection.prepare(
    'match (a:Person {id: $a})-[r:Knows* shortest 1..30]->(b:Person {id: $b}) return length(r) as hops',
  );
  return {
    async hops(a: number, b: number): Promise<number | null> {
      const result = (await connection.execute(statement, { a, b })) as QueryResult;
      const [row] = await result.getAll();
      result.close();
      return row === undefined ? null : Number(row.hops);
    },
    async close() {
      await connection.close();
      await database.close();
    },
  };
}
