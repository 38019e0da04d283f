import pg from 'pg';

export interface PersonRow {
  id: number;
  name: string;
  age: number;
}

export type NewMember = Omit<PersonRow, 'id'>;

/** The everyday work of a mapper, written for each as its manual advises. */
export interface Mapper {
  readonly name: string;
  find(id: number): Promise<PersonRow | null | undefined>;
  oneHop(id: number): Promise<PersonRow[]>;
  twoHops(id: number): Promise<PersonRow[]>;
  setAge(id: number, age: number): Promise<unknown>;
  /** People in a range of ids, each with those they know. */
  preload(first: number, last: number): Promise<unknown[]>;
  /** The ids that one preloaded person knows. */
  known(parent: never): number[];
  /** Inserts into a table of its own, and gives the ids. */
  createMany(rows: NewMember[]): Promise<number[]>;
  close(): Promise<void>;
}

export type Reader = Pick<Mapper, 'name' | 'find' | 'oneHop' | 'twoHops' | 'close'>;

export function memberTable(name: string): string {
  return `drop table if exists ${name};
    create table ${name} (id serial primary key, name text not null unique, age integer not null)`;
}

/** Copies the social graph, so that no peer finds its pages warmed by another's turn. */
export async function ownTables(url: string, prefix: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  const [person, knows] = [`${prefix}_person`, `${prefix}_knows`];
  const { rows } = await client.query('select to_regclass($1) as found', [knows]);
  if (rows[0].found === null) {
    await client.query(`create table ${person} (like person including all);
      insert into ${person} select * from person order by id;
      create table ${knows} as select * from knows order by start_id;
      alter table ${knows} add primary key (start_id, end_id),
        add foreign key (start_id) references ${person}, add foreign key (end_id) references ${person};
      create index on ${knows} (end_id, start_id)`);
    await client.query(`vacuum analyze ${person}, ${knows}`);
    await client.query('checkpoint');
  }
  await client.end();
}
