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
