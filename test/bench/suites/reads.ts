import { connect, type QueryEvent } from 'kithgraph';
import pg from 'pg';
import type { PersonRow } from '../contenders/mapper.js';
import { openOrms } from '../contenders/orms.js';
import { race, target } from '../measure.js';
import { loadSocialGraph, Person, randomPeople } from '../social-graph.js';

const [OURS, FLOOR] = ['kithgraph', 'prepared pg, same tables'];
const KNOWS = (r: string) => `${r}.type = 'KNOWS' and ${r}.end_labels like '%:Person:%'`;
const STATEMENTS = {
  find: `select id, properties from kithgraph.node where id = $1 and labels like '%:Person:%'`,
  oneHop: `select n.id, n.properties from kithgraph.relationship a
    join kithgraph.node n on n.id = a.end_id where a.start_id = $1 and ${KNOWS('a')}`,
  twoHops: `select n.id, n.properties from kithgraph.relationship a
    join kithgraph.relationship b on b.start_id = a.end_id and ${KNOWS('b')}
    join kithgraph.node n on n.id = b.end_id where a.start_id = $1 and ${KNOWS('a')}`,
  count: `select count(*)::int from knows a join knows b on b.start_id = a.end_id
    join knows c on c.start_id = b.end_id where a.start_id = $1`,
};

const answer = (found: PersonRow | PersonRow[]) =>
  [found]
    .flat()
    .map(({ id, name, age }) => `${id} ${name} ${age}`)
    .sort();
const rowsAnswer = (rows: { id: string; properties: PersonRow }[]) =>
  answer(rows.map(({ id, properties }) => ({ ...properties, id: Number(id) })));

/** Point reads and hops, against hand-written SQL and the ORMs. */
export async function reads(url: string): Promise<void> {
  await loadSocialGraph(url);
  const graph = await connect({ url, models: [Person] });
  const pool = new pg.Pool({ connectionString: url });
  const orms = await openOrms(url);
  const people = graph.repository(Person);
  const prepared =
    (name: keyof typeof STATEMENTS) =>
    async ({ id }: Person) =>
      (await pool.query({ name, text: STATEMENTS[name], values: [id] })).rows;
  const inputs = await people.matchTo(randomPeople(4000, 2)).toArray();
  const order = randomPeople(inputs.length, 3);
  const settings = {
    inputs: inputs
      .map((it, at) => [order[at]!, it] as const)
      .sort(([a], [b]) => a - b)
      .map(([, it]) => it),
    warmUp: 1000,
  };

  const work = {
    find: ['Find by id', ({ id }: Person) => people.find(id)],
    oneHop: ['1 hop, 10 entities', (person: Person) => person.knows.toArray()],
    twoHops: ['2 hops, 100 entities', (person: Person) => person.knows.knows.toArray()],
  } as const;
  for (const name of ['find', 'oneHop', 'twoHops'] as const) {
    const [title, run] = work[name];
    const contenders = [
      { name: OURS, run, answer },
      { name: FLOOR, run: prepared(name), answer: rowsAnswer },
    ];
    const timing = await race({ title, contenders, ...settings });
    target('ours over the floor', timing(OURS).median / timing(FLOOR).median, 'at most', 1.5);
    if (name === 'twoHops') continue;
    const others = orms.map((orm) => ({
      name: orm.name,
      run: ({ id }: Person) => orm[name](id),
      answer,
    }));
    await race({
      title: `${title}, beside the ORMs`,
      contenders: [contenders[0]!, ...others],
      ...settings,
    });
  }

  const dedicated = 'prepared pg, dedicated tables';
  const counts = await race({
    title: '3-hop count',
    contenders: [
      { name: OURS, run: (person) => person.knows.knows.knows.count() },
      {
        name: dedicated,
        run: prepared('count'),
        answer: ([row]: { count: number }[]) => row!.count,
      },
    ],
    ...settings,
  });
  target(
    'ours over dedicated tables',
    counts(OURS).median / counts(dedicated).median,
    'at most',
    2,
  );

  await checkPlans(url, pool);
  await Promise.all([graph.close(), pool.end(), ...orms.map((orm) => orm.close())]);
}

/** Looks at the plan for given values, and at the generic one that a prepared statement may get. */
async function checkPlans(url: string, pool: pg.Pool): Promise<void> {
  const sent: QueryEvent[] = [];
  const graph = await connect({ url, models: [Person], onQuery: (event) => sent.push(event) });
  sent.length = 0;
  const person = await graph.repository(Person).get(1);
  await person.knows.toArray();
  await person.knows.knows.toArray();
  await person.knows.knows.knows.count();
  await graph.close();
  const client = await pool.connect();
  let scans = 0;
  for (const mode of ['force_custom_plan', 'force_generic_plan']) {
    for (const { sql, parameters } of sent) {
      await client.query(`set plan_cache_mode = ${mode}; prepare checked as ${sql}`);
      const { rows } = await client.query(`explain execute checked(${parameters.join()})`);
      const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
      // An index that is read with no condition is read whole as well.
      scans += plan.split(/ Scan /).length - plan.split(/(?:Index|Recheck) Cond/).length;
      await client.query('deallocate checked');
    }
  }
  client.release(true);
  console.log(`\nPlans of those ${sent.length} statements, custom and generic`);
  target('the number of whole-table scans', scans, 'at most', 0);
}
