import { connect } from 'kithgraph';
import { sql } from 'kysely';
import pg from 'pg';
import { race, target } from '../measure.js';
import { Person } from '../social-graph.js';

const [OURS, FLOOR] = ['kithgraph', 'prepared pg, same tables'];
const INSERT = `insert into writes.node (labels, properties) values (':Person:', $1) returning id`;
const UPDATE = `update writes.node set properties = properties || $2, version = version + 1
  where id = $1 and labels like '%:Person:%' returning version`;

/** Writes of one row. Commits do not wait for the disk, which would hide the difference. */
export async function writes(url: string): Promise<void> {
  const quick = `${url}${url.includes('?') ? '&' : '?'}options=-c%20synchronous_commit%3Doff`;
  const graph = await connect({ url: quick, models: [Person], schema: 'writes' });
  await graph.migrate();
  const pool = new pg.Pool({ connectionString: quick });
  const people = graph.repository(Person);
  const compare = async <T>(title: string, inputs: T[], ...runs: ((input: T) => unknown)[]) => {
    const contenders = [OURS, FLOOR].map((name, at) => ({ name, run: runs[at]!, answer: () => 0 }));
    const timing = await race({ title, inputs, warmUp: 1000, contenders });
    target('ours over the floor', timing(OURS).median / timing(FLOOR).median, 'at most', 1.3);
  };
  await compare(
    'Create',
    Array.from({ length: 4000 }, (_, at) => at),
    (age) => people.create({ name: `Ours ${age}`, age }),
    (age) => pool.query({ name: 'insert', text: INSERT, values: [{ name: `Floor ${age}`, age }] }),
  );
  await compare(
    'Save',
    await people.all().limit(4000).toArray(),
    (person) => people.save(Object.assign(person, { age: person.age + 1 })),
    ({ id, age }) => pool.query({ name: 'update', text: UPDATE, values: [id, { age: age + 2 }] }),
  );
  await sql`drop schema writes cascade`.execute(graph.kysely);
  await Promise.all([graph.close(), pool.end()]);
}
