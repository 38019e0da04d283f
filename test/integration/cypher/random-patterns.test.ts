import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { randomQuery } from '../../support/random-patterns/queries.js';
import { spell } from '../../support/random-patterns/values.js';
import { Dice, randomWorld, store } from '../../support/random-patterns/world.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
/** `WORLDS=200` searches for longer. */
const SEEDS = Array.from({ length: Number(process.env.WORLDS ?? 6) }, (_, at) => at + 1);
const QUERIES_PER_WORLD = 50;

test.for(SEEDS)('random queries agree with a plain search of graph %i', async (seed) => {
  const graph = await emptyGraph();
  const dice = new Dice(seed);
  const world = randomWorld(dice, seed % 2 === 0);
  await store(graph, world);
  if (seed > SEEDS.length / 3) {
    await graph.query('CREATE INDEX IF NOT EXISTS FOR (n:A) ON (n.x)');
    await graph.query('CREATE INDEX IF NOT EXISTS FOR ()-[r:R]-() ON (r.x)');
  }
  let answered = 0;
  for (let count = 0; count < QUERIES_PER_WORLD; count++) {
    const { text, parameters, rows, isOrdered } = randomQuery(dice, world);
    const asked = `${text}\n${inspect(parameters)}`;
    const result = await graph.query(text, parameters).catch((cause: unknown) => {
      throw new Error(asked, { cause });
    });
    const spelled = (all: unknown[][]) => (isOrdered ? all.map(spell) : all.map(spell).sort());
    expect(spelled(result.rows.map((row) => Object.values(row))), asked).toEqual(spelled(rows));
    if (rows.flat().some(Boolean)) answered++;
  }
  expect(answered).toBeGreaterThan(QUERIES_PER_WORLD / 5);
});
