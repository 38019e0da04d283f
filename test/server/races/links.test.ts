import { NotFoundError, UniqueViolationError } from 'kithgraph';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { Account, accountRows, Branch, Card, Mandate, sharedBank } from '../../support/bank.js';
import { behind, hold, untilBlocked } from '../../support/interleaving.js';

const openBank = sharedBank();

async function open() {
  const graph = await openBank();
  const [accounts, branches] = [graph.repository(Account), graph.repository(Branch)];
  const [ada, bob, eve] = await accounts.createMany(accountRows(3));
  const [north, south] = await branches.createMany(
    [1, 2].map((number) => ({ city: 'Oslo', number })),
  );
  const card = await graph.repository(Card).create({});
  const nodes = { ada: ada!, bob: bob!, eve: eve!, north: north!, south: south!, card };
  return { graph, accounts, branches, ...nodes };
}

describe('a has-one that two connections set', () => {
  test('keeps the later link alone, from whichever side it is made', async () => {
    const { graph, ada, north, south } = await open();
    await behind(graph, await hold(graph, () => ada.branch.set(north)), () =>
      ada.branch.set(south),
    );
    expect(await ada.branch.pluck('number')).toEqual([2]);
    const rival = await hold(graph, () => south.accounts.add(ada));
    await behind(graph, rival, () => north.accounts.add(ada));
    expect(await ada.branch.pluck('number')).toEqual([1]);
  });

  test('has one owner when both ends are has-ones', async () => {
    const { graph, ada, bob, card } = await open();
    await behind(graph, await hold(graph, () => ada.card.set(card)), () => bob.card.set(card));
    expect(await card.account.pluck('name')).toEqual([bob.name]);
  });

  test('is cleared of a link that commits meanwhile', async () => {
    const { graph, ada, north } = await open();
    await behind(graph, await hold(graph, () => ada.branch.set(north)), () => ada.branch.set(null));
    expect(await ada.branch.count()).toBe(0);
  });

  test('is enforced by the database for a writer with no models', async () => {
    const { graph, ada, north, south } = await open();
    const rival = await hold(graph, () => ada.branch.set(north));
    const untyped = () => graph.relationships.create(ada, 'HELD_AT', south);
    await expect(behind(graph, rival, untyped)).rejects.toThrow(UniqueViolationError);
  });

  test('replaces the link of a writer with no models', async () => {
    const { graph, ada, north, south } = await open();
    const rival = await hold(graph, () => graph.relationships.create(ada, 'HELD_AT', north));
    await behind(graph, rival, () => ada.branch.set(south));
    expect(await ada.branch.pluck('number')).toEqual([2]);
  });

  test.each(['repeatable read', 'serializable'] as const)('retries under %s', async (isolation) => {
    const { graph, ada, north, south } = await open();
    const rival = await hold(graph, () => ada.branch.set(north));
    const set = () => graph.transaction(() => ada.branch.set(south), { isolation, retries: 1 });
    await behind(graph, rival, set);
    expect(await ada.branch.pluck('number')).toEqual([2]);
  });
});

describe('a unique link that two connections make', () => {
  test('is one relationship, even from its two sides', async () => {
    const { graph, ada, bob } = await open();
    const rival = await hold(graph, () => ada.partners.add(bob));
    const link = await behind(graph, rival, () => bob.partners.add(ada));
    expect([link.id, await graph.relationships.count()]).toEqual([rival.result.id, 1]);
  });

  test('is created for one of them', async () => {
    const { graph, ada, bob } = await open();
    const call = (amount: number) => graph.repository(Mandate).findOrCreate(ada, bob, { amount });
    expect(await behind(graph, await hold(graph, () => call(1)), () => call(2))).toMatchObject({
      created: false,
      entity: { amount: 1 },
    });
  });

  test('is found when the rival had no models', async () => {
    const { graph, ada, bob } = await open();
    const rival = await hold(graph, () => graph.relationships.create(bob, 'PARTNER', ada));
    const link = await behind(graph, rival, () => ada.partners.add(bob));
    expect(link.id).toBe(rival.result.id);
  });
});

test('two calls of set() that each take what the other gives up do not deadlock', async () => {
  const { graph, ada, bob, north, south } = await open();
  await north.accounts.add(ada);
  await south.accounts.add(bob);
  const links = sql`select from ${sql.id(graph.schema, 'relationship')} for share`;
  const reader = await hold(graph, () => links.execute(graph.kysely));
  const both = Promise.all([north.accounts.set([bob]), south.accounts.set([ada])]);
  await untilBlocked(graph, 2);
  await reader.commit();
  await both;
  expect([await ada.branch.pluck('number'), await bob.branch.pluck('number')]).toEqual([[2], [1]]);
});

test('of two calls of set(), the later one holds whole', async () => {
  const { graph, ada, bob, eve } = await open();
  const rival = await hold(graph, () => ada.partners.set([bob]));
  await behind(graph, rival, () => ada.partners.set([eve]));
  expect(await ada.partners.pluck('name')).toEqual([eve.name]);
});

describe('a link to a node', () => {
  test('that is being deleted throws, and its batch links nothing', async () => {
    const { graph, accounts, ada, bob, eve } = await open();
    const rival = await hold(graph, () => accounts.delete(eve.id));
    const rows = [bob, eve].map((to) => [ada, to, { amount: 1 }] as const);
    const link = () => graph.repository(Mandate).createMany(rows);
    await expect(behind(graph, rival, link)).rejects.toThrow(NotFoundError);
    expect(await graph.relationships.count()).toBe(0);
  });

  test('that is gaining a label carries that label, whichever commits first', async () => {
    const { graph, ada } = await open();
    const [one, two] = [await graph.nodes.create([]), await graph.nodes.create([])];
    const label = (id: number) => () => graph.nodes.addLabels(id, ['Account']);
    const link = (id: number) => () => graph.relationships.create(ada, 'PARTNER', id);
    await behind(graph, await hold(graph, label(one.id)), link(one.id));
    await behind(graph, await hold(graph, link(two.id)), label(two.id));
    expect(await ada.partners.count()).toBe(2);
  });
});

describe('a delete that waits for a new link', () => {
  test('is restricted by it', async () => {
    const { graph, branches, ada, north } = await open();
    const rival = await hold(graph, () => ada.branch.set(north));
    await expect(behind(graph, rival, () => branches.delete(north))).rejects.toMatchObject({
      code: 'DELETE_RESTRICTED',
    });
  });

  test('cascades along it', async () => {
    const { graph, accounts, ada, card } = await open();
    await behind(graph, await hold(graph, () => ada.card.set(card)), () => accounts.delete(ada));
    expect(await graph.nodes.count('Card')).toBe(0);
  });

  test('is restricted by it in deleteAll under repeatable read', async () => {
    const { graph, branches, ada, north } = await open();
    const rival = await hold(graph, () => ada.branch.set(north));
    const options = { isolation: 'repeatable read', retries: 1 } as const;
    const all = () => graph.transaction(() => branches.all().deleteAll(), options);
    await expect(behind(graph, rival, all)).rejects.toMatchObject({ code: 'DELETE_RESTRICTED' });
  });
});
