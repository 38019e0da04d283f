import { gte, increment } from 'kithgraph';
import { expect, test } from 'vitest';
import { fillCampus, names } from '../../support/campus.js';
import { hold, openWatched, untilBlocked } from '../../support/interleaving.js';
import { schoolModels } from '../../support/school.js';

async function campus() {
  const graph = await openWatched(schoolModels);
  return { graph, ...(await fillCampus(graph)) };
}

test('paging neither waits for a writer nor shifts when it commits between pages', async () => {
  const { graph, students, ada, cy } = await campus();
  const writer = await hold(graph, async () => {
    await students.createMany([{ name: 'Aa' }, { name: 'Ab' }, { name: 'Zed' }]);
    await students.delete(ada);
    await students.update(cy, { age: 20 });
  });
  const chain = students.orderBy('name');
  const first = await chain.page({ size: 2 });
  await writer.commit();
  const second = await chain.page({ size: 5, after: first.next });
  expect(names([...first.items, ...second.items])).toEqual(['Ada', 'Bob', 'Cy', 'Di', 'Zed']);
});

test.for(['updateAll', 'deleteAll'] as const)(
  '%s passes over a node that stops matching while it waits for its lock',
  async (call) => {
    const { graph, students, ada, bob } = await campus();
    const writer = await hold(graph, () => students.update(bob, { age: 17 }));
    const adults = ada.lessons.students.where({ age: gte(21) });
    const count =
      call === 'updateAll' ? adults.updateAll({ age: increment(1) }) : adults.deleteAll();
    await untilBlocked(graph);
    await writer.commit();
    expect(await count).toBe(1);
    expect((await students.get(bob.id)).age).toBe(17);
  },
);
