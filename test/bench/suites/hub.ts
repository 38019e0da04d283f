import { connect } from 'kithgraph';
import { sql } from 'kysely';
import { loadOnce } from '../load-once.js';
import { race, target } from '../measure.js';
import { Person, randomPeople } from '../social-graph.js';

const KNOWN = 1_000_000;
const [HUB, ORDINARY] = ['1,000,000 relationships', 'ten'];

const WORK: Record<string, (person: Person, other: number) => Promise<unknown>> = {
  exists: (person) => person.knows.exists(),
  includes: (person, other) => person.knows.includes(other),
  firstRelTo: async (person, other) => (await person.knows.firstRelTo(other))?.endId === other,
  'The first page': async (person) => (await person.knows.page({ size: 10 })).items.length,
  add: async (person, other) => (await person.knows.add(other)).endId === other,
};

/** Calls that must not depend on how many relationships a node has. */
export async function hub(url: string): Promise<void> {
  await loadOnce(url, 'hub', [Person], async (client) => {
    // Person 1 knows everyone, and each of the next thousand knows the ten after the thousandth.
    await client.query(`insert into hub.node (labels, properties)
      select ':Person:', jsonb_build_object('name', 'Person ' || n, 'age', 18)
      from generate_series(1, ${KNOWN + 1}) n;
      insert into hub.relationship (type, start_labels, end_labels, start_id, end_id)
      select 'KNOWS', ':Person:', ':Person:', * from (
        select 1, generate_series(2, ${KNOWN + 1})
        union all select a, 500000 + b from generate_series(2, 1001) a, generate_series(1, 10) b) ends`);
  });
  const graph = await connect({ url, schema: 'hub', models: [Person] });
  const ids = Array.from({ length: 1001 }, (_, at) => at + 1);
  const [star, ...others] = await graph.repository(Person).matchTo(ids).orderBy('id').toArray();
  const inputs = randomPeople(600, 13, 1000).map(
    (id) => [others[id - 1]!, 500_001 + (id % 10)] as const,
  );
  for (const [title, run] of Object.entries(WORK)) {
    const timing = await race({
      title: `${title}, by the node's degree`,
      inputs,
      warmUp: 200,
      contenders: [
        { name: ORDINARY, run: ([person, other]) => run(person, other) },
        { name: HUB, run: ([, other]) => run(star!, other) },
      ],
    });
    target('the ratio', timing(HUB).median / timing(ORDINARY).median, 'at most', 3);
  }
  await sql`delete from hub.relationship where id > ${KNOWN + 10_000}`.execute(graph.kysely);
  await graph.close();
}
