import { connect } from 'kithgraph';
import type { Mapper } from '../contenders/mapper.js';
import { openOrms } from '../contenders/orms.js';
import { format, seeded, summarize, target } from '../measure.js';
import { loadSocialGraph, PEOPLE, Person } from '../social-graph.js';

const CLIENTS = 32;
const [ROUNDS, ROUND_MS] = [5, 1500];

type Service = Pick<Mapper, 'name' | 'find' | 'oneHop' | 'setAge'>;

/** Requests a second from many clients, on pools of ten: 45% finds, 45% hops and 10% updates. */
export async function crowd(url: string): Promise<void> {
  await loadSocialGraph(url);
  const graph = await connect({ url, models: [Person], poolSize: 10 });
  const people = graph.repository(Person);
  const orms = await openOrms(url);
  const ours: Service = {
    name: 'kithgraph',
    find: (id) => people.find(id),
    oneHop: (id) => people.matchTo(id).knows.toArray(),
    setAge: (id, age) => people.update(id, { age }),
  };
  const services = [ours, ...orms];
  const rates = services.map((): number[] => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [at, service] of services.entries()) {
      const rate = await serve(service, round);
      if (round > 0) rates[at]!.push(rate);
    }
  }
  console.log(`\n${CLIENTS} clients, 90% reads, in requests a second (${ROUNDS} rounds)`);
  const [own = 0, ...others] = rates.map((each, at) => {
    const { median } = summarize(each);
    console.log(`  ${services[at]!.name.padEnd(34)}${format(median).padStart(11)}`);
    return median;
  });
  target('ours over the best ORM', own / Math.max(...others), 'at least', 1);
  await Promise.all([graph.close(), ...orms.map((orm) => orm.close())]);
}

async function serve(service: Service, seed: number): Promise<number> {
  const random = seeded(seed);
  const began = performance.now();
  let served = 0;
  const client = async () => {
    for (; performance.now() - began < ROUND_MS; served++) {
      const [id, draw] = [1 + Math.floor(random() * PEOPLE), random()];
      // The age that the person has, so that the graph stays as the other suites expect it.
      if (draw < 0.1) await service.setAge(id, 18 + (id % 60));
      else await (draw < 0.55 ? service.find(id) : service.oneHop(id));
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return (1000 * served) / (performance.now() - began);
}
