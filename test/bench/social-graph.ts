import { HasMany, Node, NodeEntity, Property, type Many } from 'kithgraph';
import { loadOnce } from './load-once.js';
import { seeded } from './measure.js';

export const PEOPLE = 100_000;
export const KNOWN_BY_EACH = 10;

@Node()
export class Person extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer') age!: number;
  @HasMany(() => Person, { type: 'KNOWS' }) knows!: Many<Person>;
}

/** Each person knows ten others. Squaring the draw makes a few people known by very many. */
export function socialLinks(people: number): { starts: number[]; ends: number[] } {
  const random = seeded(1);
  const [starts, ends] = [[] as number[], [] as number[]];
  for (let person = 1; person <= people; person++) {
    const known = new Set<number>();
    while (known.size < KNOWN_BY_EACH) {
      const other = 1 + Math.floor(people * random() ** 2);
      if (other !== person) known.add(other);
    }
    for (const other of known) {
      starts.push(person);
      ends.push(other);
    }
  }
  return { starts, ends };
}

export function randomPeople(count: number, seed: number, people = PEOPLE): number[] {
  const random = seeded(seed);
  return Array.from({ length: count }, () => 1 + Math.floor(random() * people));
}

/** Stores the graph twice: in kithgraph's tables, and in `person` and `knows` for the others. */
export function loadSocialGraph(url: string): Promise<void> {
  return loadOnce(url, 'kithgraph', [Person], async (client) => {
    await insertPeople(client, 'kithgraph', PEOPLE);
    await client.query(`create table person (id serial primary key, name text not null unique, age integer not null);
      create table knows (start_id integer references person, end_id integer references person);
      insert into person select id, properties ->> 'name', (properties -> 'age')::int
      from kithgraph.node order by id;
      insert into knows select start_id, end_id from kithgraph.relationship order by id;
      alter table knows add primary key (start_id, end_id);
      create index on knows (end_id, start_id)`);
  });
}

interface Client {
  query(text: string, values?: unknown[]): Promise<unknown>;
}

export async function insertPeople(client: Client, schema: string, people: number) {
  await client.query(`insert into ${schema}.node (labels, properties)
    select ':Person:', jsonb_build_object('name', 'Person ' || n, 'age', 18 + n % 60)
    from generate_series(1, ${people}) n`);
  const { starts, ends } = socialLinks(people);
  for (let at = 0; at < starts.length; at += 1_000_000) {
    await client.query(
      `insert into ${schema}.relationship (type, start_labels, end_labels, start_id, end_id)
      select 'KNOWS', ':Person:', ':Person:', * from unnest($1::int[], $2::int[])`,
      [starts, ends].map((ids) => ids.slice(at, at + 1_000_000)),
    );
  }
}
