import { between, connect } from 'kithgraph';
import { sql } from 'kysely';
import type { NewMember } from '../contenders/mapper.js';
import { openOrms } from '../contenders/orms.js';
import { race, target, type Timing } from '../measure.js';
import { loadSocialGraph, PEOPLE, Person, randomPeople } from '../social-graph.js';

const OURS = 'kithgraph';

/** Preloading and batch inserts, against the ORMs. */
export async function batches(url: string): Promise<void> {
  await loadSocialGraph(url);
  const graph = await connect({ url, models: [Person] });
  const fresh = await connect({ url, models: [Person], schema: 'members' });
  await sql`drop schema if exists members cascade`.execute(fresh.kysely);
  await fresh.migrate();
  const orms = await openOrms(url);
  const compare = (timing: (name: string) => Timing) => {
    const best = Math.min(...orms.map(({ name }) => timing(name).median));
    target('ours over the best ORM', timing(OURS).median / best, 'at most', 1);
  };

  const families = (known: (parent: never) => number[]) => (parents: { id: number }[]) =>
    parents.map((parent) => `${parent.id}: ${known(parent as never).sort()}`).sort();
  compare(
    await race({
      title: '1,000 parents, each with 10 preloaded',
      inputs: randomPeople(45, 4, PEOPLE - 1000),
      warmUp: 5,
      contenders: [
        {
          name: OURS,
          run: (first) =>
            graph
              .repository(Person)
              .where({ id: between(first, first + 999) })
              .with('knows')
              .toArray(),
          answer: families((person: Person) => person.knows.loaded.map(({ id }) => id)),
        },
        ...orms.map(({ name, preload, known }) => ({
          name,
          run: (first: number) => preload(first, first + 999),
          answer: families(known),
        })),
      ],
    }),
  );

  const batch = (round: number): NewMember[] =>
    Array.from({ length: 10_000 }, (_, at) => ({
      name: `Member ${round}.${at}`,
      age: 18 + (at % 60),
    }));
  compare(
    await race({
      title: 'createMany of 10,000, with a unique name',
      inputs: Array.from({ length: 24 }, (_, round) => batch(round)),
      warmUp: 3,
      contenders: [
        {
          name: OURS,
          run: (rows) => fresh.repository(Person).createMany(rows),
          answer: (created: Person[]) => created.map(({ id }) => id),
        },
        ...orms.map(({ name, createMany }) => ({ name, run: createMany })),
      ],
    }),
  );
  await Promise.all([graph.close(), fresh.close(), ...orms.map((orm) => orm.close())]);
}
