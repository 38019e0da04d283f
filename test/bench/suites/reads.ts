import { connect } from 'kithgraph';
import pg from 'pg';
import { preparedDrizzle } from '../contenders/drizzle.js';
import type { PersonRow } from '../contenders/mapper.js';
import { openOrms } from '../contenders/orms.js';
import { race, target } from '../measure.js';
import { loadSocialGraph, Person, randomPeople } from '../social-graph.js';
import { wholeScans } from '../whole-scans.js';

const [OURS, FLOOR] = ['kithgraph', 'prepared pg, same tables'];
const KNOWS = (r: string) => `${r}.type = 'KNOWS' and ${r}.end_labels like '%:Person:%'`;
const STATEMENTS = {
  find: `select id, properties from kithgraph.node where id = $1 and labels like '%:Person:%'`,
  findBy: `select id, properties from kithgraph.node where labels like '%:Person:%' and case
    jsonb_typeof(properties -> 'name') when 'string' then (properties ->> 'name') collate "C" end = $1`,
  degree: `select count(*)::int as value from kithgraph.relationship a
    where a.start_id = $1 and ${KNOWS('a')}`,
  exists: `select exists(select from kithgraph.relationship a
    where a.start_id = $1 and ${KNOWS('a')}) as value`,
  oneHop: `select n.id, n.properties from kithgraph.relationship a
    join kithgraph.node n on n.id = a.end_id where a.start_id = $1 and ${KNOWS('a')}`,
  twoHops: `select n.id, n.properties from kithgraph.relationship a
    join kithgraph.relationship b on b.start_id = a.end_id and ${KNOWS('b')}
    join kithgraph.node n on n.id = b.end_id where a.start_id = $1 and ${KNOWS('a')}`,
  count: `select count(*)::int as value from knows a join knows b on b.start_id = a.end_id
    join knows c on c.start_id = b.end_id where a.start_id = $1`,
};
const LEADS = [
  ['find', 1.7],
  ['oneHop', 1.6],
  ['twoHops', 1.3],
] as const;

const answer = (found: PersonRow | PersonRow[]) =>
  [found]
    .flat()
    .map(({ id, name, age }) => `${id} ${name} ${age}`)
    .sort();
/** Two of the ORMs give a person once, however many ways lead there. */
const distinct = (found: PersonRow | PersonRow[]) => [...new Set(answer(found))];
const valueAnswer = ([row]: { value: unknown }[]) => row!.value;
const rowsAnswer = (rows: { id: string; properties: PersonRow }[]) =>
  answer(rows.map(({ id, properties }) => ({ ...properties, id: Number(id) })));

/** Point reads and hops, against hand-written SQL and the ORMs. */
export async function reads(url: string): Promise<void> {
  await loadSocialGraph(url);
  const graph = await connect({ url, models: [Person] });
  const pool = new pg.Pool({ connectionString: url });
  const orms = await openOrms(url);
  const drizzle = await preparedDrizzle(url);
  const people = graph.repository(Person);
  const prepared = (name: keyof typeof STATEMENTS) => async (person: Person) => {
    const values = [name === 'findBy' ? person.name : person.id];
    return (await pool.query({ name, text: STATEMENTS[name], values })).rows;
  };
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
    findBy: ['Find by unique key', ({ name }: Person) => people.findBy({ name })],
    oneHop: ['1 hop, 10 entities', (person: Person) => person.knows.toArray()],
    twoHops: ['2 hops, 100 entities', (person: Person) => person.knows.knows.toArray()],
    degree: ['Count of 1 hop', (person: Person) => person.knows.count()],
    exists: ['Exists', (person: Person) => person.knows.exists()],
  } as const;
  for (const name of Object.keys(work) as (keyof typeof work)[]) {
    const [title, run] = work[name];
    const single = name === 'degree' || name === 'exists';
    const contenders = [
      { name: OURS, run, answer: single ? undefined : answer },
      { name: FLOOR, run: prepared(name), answer: single ? valueAnswer : rowsAnswer },
    ];
    const timing = await race({ title, contenders, ...settings });
    target('ours over the floor', timing(OURS).median / timing(FLOOR).median, 'at most', 1.3);
  }

  for (const [name, lead] of LEADS) {
    const [title, run] = work[name];
    const others = [...orms, drizzle].map((orm) => ({
      name: orm.name,
      run: ({ id }: Person) => orm[name](id),
      answer: distinct,
    }));
    const timing = await race({
      title: `${title}, beside the ORMs`,
      contenders: [{ name: OURS, run, answer: distinct }, ...others],
      ...settings,
    });
    const best = Math.min(...orms.map((orm) => timing(orm.name).median));
    target('the best as usually written over ours', best / timing(OURS).median, 'at least', lead);
  }

  const dedicated = 'prepared pg, dedicated tables';
  const counts = await race({
    title: '3-hop count',
    contenders: [
      { name: OURS, run: (person) => person.knows.knows.knows.count() },
      {
        name: dedicated,
        run: prepared('count'),
        answer: valueAnswer,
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

  await checkPlans(url);
  await Promise.all([graph.close(), pool.end(), ...[...orms, drizzle].map((orm) => orm.close())]);
}

async function checkPlans(url: string): Promise<void> {
  await wholeScans(url, { models: [Person] }, async (graph) => {
    const person = await graph.repository(Person).get(1);
    await person.knows.toArray();
    await person.knows.knows.toArray();
    await person.knows.knows.knows.count();
  });
}
