import { connect, HasMany, Node, NodeEntity, Property, type Many } from 'kithgraph';
import pg from 'pg';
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
export async function loadSocialGraph(url: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    const { rows } = await client.query(`select to_regclass('knows') is not null as loaded`);
    if (rows[0].loaded) return;
    const graph = await connect({ url, models: [Person] });
    await graph.migrate();
    await graph.close();
    const { starts, ends } = socialLinks(PEOPLE);
    // Loading is not what is measured here, so foreign keys are not checked row by row.
    await client.query(`begin; set local session_replication_role = replica;
      create table person (id serial primary key, name text not null unique, age integer not null);
      create table knows (start_id integer references person, end_id integer references person);
      insert into person (name, age) select 'Person ' || n, 18 + n % 60 from generate_series(1, ${PEOPLE}) n`);
    await client.query('insert into knows select * from unnest($1::int[], $2::int[])', [
      starts,
      ends,
    ]);
    await client.query(`alter table knows add primary key (start_id, end_id);
      create index on knows (end_id, start_id);
      insert into kithgraph.node (labels, properties)
      select ':Person:', jsonb_build_object('name', name, 'age', age) from person order by id;
      insert into kithgraph.relationship (type, start_id, end_id, start_labels, end_labels)
      select 'KNOWS', start_id, end_id, ':Person:', ':Person:' from knows; commit`);
    await client.query('vacuum analyze');
  } finally {
    await client.end();
  }
}
