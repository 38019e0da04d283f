import { connect, type Repository } from 'kithgraph';
import { race, seeded, target } from '../measure.js';
import { loadSocialGraph, loadTenfold, PEOPLE, Person } from '../social-graph.js';

const WORK: Record<string, (people: Repository<Person>, id: number) => Promise<unknown>> = {
  'Find by id': (people, id) => people.get(id),
  'Find by unique key': (people, id) => people.findBy({ name: `Person ${id}` }),
  '1 hop': (people, id) => people.matchTo(id).knows.toArray(),
  '2 hops': (people, id) => people.matchTo(id).knows.knows.toArray(),
};

/** Point reads and hops from random people, in the social graph and in ten times that. */
export async function growth(url: string): Promise<void> {
  await loadSocialGraph(url);
  await loadTenfold(url);
  const open = (schema: string) => connect({ url, schema, models: [Person] });
  const graphs = [await open('kithgraph'), await open('tenfold')];
  const random = seeded(12);
  for (const [title, run] of Object.entries(WORK)) {
    const contenders = graphs.map((graph, at) => ({
      name: at === 0 ? 'once' : 'ten times',
      run: (share: number) =>
        run(graph.repository(Person), 1 + Math.floor(share * PEOPLE * 10 ** at)),
      answer: (found: Person | Person[]) => [found].flat().length,
    }));
    const inputs = Array.from({ length: 6000 }, random);
    const timing = await race({ title: `${title}, by size`, contenders, inputs, warmUp: 4000 });
    target('the ratio', timing('ten times').median / timing('once').median, 'at most', 1.5);
  }
  await Promise.all(graphs.map((graph) => graph.close()));
}
