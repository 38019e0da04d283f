import { connect, type Graph, type QueryEvent, type QueryResult } from 'kithgraph';
import { CompiledQuery } from 'kysely';
import pg from 'pg';
import { openAge } from '../contenders/age.js';
import { format, race, target } from '../measure.js';
import { insertPeople, loadSocialGraph, Person, randomPeople } from '../social-graph.js';

const EMBEDDED_PEOPLE = 10_000;
const FROM = 'MATCH (a:Person)';
const NAMED = 'WHERE a.name = $name';

/** Each with how often it is timed. Both engines get the same text. */
const BESIDE_AGE = {
  Lookup: [`${FROM} ${NAMED} RETURN a.age`, 1000],
  '1 hop': [`${FROM}-[:KNOWS]->(b:Person) ${NAMED} RETURN b.name`, 500],
  '2 hops': [`${FROM}-[:KNOWS]->(:Person)-[:KNOWS]->(c:Person) ${NAMED} RETURN c.name`, 200],
  'Triangles at a node': [
    `${FROM}-[:KNOWS]->(b:Person)-[:KNOWS]->(c:Person)-[:KNOWS]->(a) ${NAMED} RETURN count(*)`,
    200,
  ],
  'All triangles': [`${FROM}-[:KNOWS]->(b:Person)-[:KNOWS]->(c:Person)-[:KNOWS]->(a) RETURN count(*)`, 3],
  'Reach within 3': [`${FROM}-[:KNOWS*1..3]->(b:Person) ${NAMED} RETURN count(DISTINCT b)`, 20],
} as const;

const firstColumn = ({ columns, rows }: QueryResult) => rows.map((row) => row[columns[0]!]);

/** Cypher against the same chains, a count of millions, and Apache AGE on PGlite. */
export async function cypher(url: string): Promise<void> {
  await loadSocialGraph(url);
  await besideChains(url);
  await largeCount(url);
  await besideAge();
}

async function besideChains(url: string): Promise<void> {
  const graph = await connect({ url, models: [Person] });
  const people = graph.repository(Person);
  const ids = randomPeople(4000, 2);
  const byId = new Map((await people.matchTo(ids).toArray()).map((it) => [it.id, it]));
  const hop = '-[:KNOWS]->';
  const work = {
    '1 hop': [`${FROM}${hop}(b:Person)`, (it: Person) => it.knows.toArray()],
    '2 hops': [`${FROM}${hop}(:Person)${hop}(b:Person)`, (it: Person) => it.knows.knows.toArray()],
  } as const;
  const answer = (found: { id: number }[]) => found.map(({ id }) => id).sort();
  for (const [title, [pattern, chain]] of Object.entries(work)) {
    const text = `${pattern} WHERE id(a) = $id RETURN b`;
    const timing = await race({
      title: `${title}, whole nodes`,
      inputs: ids.map((id) => byId.get(id)!),
      warmUp: 1000,
      contenders: [
        { name: 'chain', run: chain, answer },
        {
          name: 'Cypher',
          run: ({ id }) => graph.query(text, { id }),
          answer: (result: QueryResult) => answer(firstColumn(result) as { id: number }[]),
        },
      ],
    });
    target(
      'Cypher over the chain',
      timing('Cypher').median / timing('chain').median,
      'at most',
      1.3,
    );
  }
  await graph.close();
}

/** The rows that reach the process are counted on the wire's side of the graph, in its pool. */
async function largeCount(url: string): Promise<void> {
  const pool = new pg.Pool({ connectionString: url });
  let rows = 0;
  pool.on('connect', (client) => {
    (client as unknown as pg.Client).connection.on('dataRow', () => rows++);
  });
  const sent: QueryEvent[] = [];
  const graph = await connect({ pool, models: [Person], onQuery: (event) => sent.push(event) });
  rows = sent.length = 0;
  const text = `${FROM}-[:KNOWS]->(:Person)-[:KNOWS]->(:Person) RETURN count(*)`;
  const [count] = firstColumn(await graph.query(text, {}, { timeoutMs: 600_000 }));
  console.log(`\nA count of ${String(count)} matches, in ${format(sent[0]!.durationMs)} ms`);
  target('the number of rows moved', rows, 'at most', 1);
  await graph.close();
  await pool.end();
}

async function besideAge(): Promise<void> {
  const [graph, age] = [await embeddedGraph(), await openAge(EMBEDDED_PEOPLE)];
  const answer = (values: unknown[]) => values.toSorted();
  const ratios: number[] = [];
  for (const [title, [text, runs]] of Object.entries(BESIDE_AGE)) {
    const warmUp = Math.ceil(runs / 3);
    const ways = Object.entries(await age.ways(text));
    const timing = await race({
      title: `${title}, on PGlite`,
      inputs: randomPeople(warmUp + runs, 4, EMBEDDED_PEOPLE).map((n) => ({ name: `Person ${n}` })),
      warmUp,
      contenders: [
        { name: 'kithgraph', run: async (it) => firstColumn(await graph.query(text, it)), answer },
        ...ways.map(([name, run]) => ({ name, run, answer })),
      ],
    });
    const theirs = Math.min(...ways.map(([name]) => timing(name).median));
    ratios.push(theirs / timing('kithgraph').median);
    target("AGE's best over ours", ratios.at(-1)!, 'at least', 1);
  }
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  console.log('\nAll of those');
  target('the geometric mean', mean, 'at least', 3);
  await Promise.all([graph.close(), age.close()]);
}

async function embeddedGraph(): Promise<Graph> {
  const graph = await connect({ url: 'memory:', models: [Person] });
  await graph.migrate();
  const query = (text: string, values: unknown[] = []) =>
    graph.kysely.executeQuery(CompiledQuery.raw(text, values));
  await insertPeople({ query }, graph.schema, EMBEDDED_PEOPLE);
  await query('vacuum analyze');
  return graph;
}
