import { PGlite } from '@electric-sql/pglite';
import { age } from '@electric-sql/pglite-age';
import { socialLinks } from '../social-graph.js';

type Ask = (parameters: object) => Promise<unknown[]>;

export interface Age {
  /** Two ways to run a query of one column: planned at each call, and prepared once. */
  ways(text: string): Promise<Record<string, Ask>>;
  close(): Promise<void>;
}

/** Apache AGE on PGlite, with the social graph and every index that its manual advises. */
export async function openAge(people: number): Promise<Age> {
  const database = await PGlite.create({ extensions: { age } });
  await database.exec(`create extension age; load 'age'; set search_path = ag_catalog, public;
    select create_graph('social'); select create_vlabel('social', 'Person');
    select create_elabel('social', 'KNOWS')`);
  const person = (n: string) => `_graphid(_label_id('social', 'Person')::int, ${n})`;
  await database.exec(`insert into social."Person" (id, properties)
    select ${person('n')}, json_build_object('name', 'Person ' || n, 'age', 18 + n % 60)::text::agtype
    from generate_series(1, ${people}) n`);
  const { starts, ends } = socialLinks(people);
  await database.query(
    `insert into social."KNOWS" (start_id, end_id, properties)
    select ${person('a')}, ${person('b')}, '{}' from unnest($1::int[], $2::int[]) link(a, b)`,
    [starts, ends],
  );
  await database.exec(`create unique index on social."Person"
    (agtype_access_operator(variadic array[properties, '"name"'::agtype]));
    create index on social."Person" using gin (properties);
    create index on social."KNOWS" (start_id, end_id); create index on social."KNOWS" (end_id)`);
  await database.exec('vacuum analyze');

  let prepared = 0;
  const values = (rows: unknown[]) => (rows as { it: string }[]).map(({ it }) => JSON.parse(it));
  return {
    async ways(text) {
      const query = `select * from cypher('social', $$ ${text} $$, $1) as (it agtype)`;
      const name = `query${++prepared}`;
      await database.exec(`prepare ${name}(agtype) as ${query}`);
      return {
        AGE: async (given) => values((await database.query(query, [JSON.stringify(given)])).rows),
        'AGE, prepared': async (given) =>
          values((await database.exec(`execute ${name}('${JSON.stringify(given)}')`))[0]!.rows),
      };
    },
    close: () => database.close(),
  };
}
