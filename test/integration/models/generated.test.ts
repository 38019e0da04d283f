import { increment, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { Default } from 'kithgraph';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectBare } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Page extends NodeEntity {
  @Property('string', { unique: true }) slug!: string;
  @Property('integer', { default: 0 }) views!: Default<number>;
  @Property({ timestamp: 'created' }) createdAt!: Default<Date>;
  @Property({ timestamp: 'updated', name: 'changed' }) updatedAt!: Default<Date>;
  @Property({ version: true }) version!: Default<number>;
}

@Relationship({ unique: true })
class Cites extends RelationshipEntity<Page, Page> {
  @Property('integer') line!: number;
  @Property({ timestamp: 'updated' }) updatedAt!: Default<Date>;
  @Property({ version: true }) version!: Default<number>;
}

const emptyGraph = sharedGraph([Page, Cites]);

async function open() {
  const graph = await emptyGraph();
  onTestFinished(() => void vi.useRealTimers());
  let now = Date.now();
  const tick = () => (vi.setSystemTime((now += 1000)), new Date(now));
  const born = tick();
  const pages = graph.repository(Page);
  return { graph, pages, tick, born, page: await pages.create({ slug: 'a' }) };
}

test('every insert sets both timestamps and the first version', async () => {
  const { graph, pages, born, page } = await open();
  const made = [
    page,
    await pages.save(pages.build({ slug: 'b' })),
    (await pages.findOrCreate({ slug: 'c' })).entity,
    ...(await pages.upsertMany([{ slug: 'd' }], { on: ['slug'] })),
    pages.from(await graph.nodes.create(['Page'], { slug: 'e' })),
  ];
  for (const it of [...made, ...(await pages.toArray())]) {
    expect(it).toMatchObject({ createdAt: born, updatedAt: born, version: 1 });
  }
});

test('every change moves the updated timestamp and the version, and not the created', async () => {
  const { graph, pages, tick, born, page } = await open();
  const changes = [
    () => pages.save(Object.assign(page, { views: 1 })),
    () => pages.update(page.id, { views: increment() }),
    () => pages.all().updateAll({ views: 3 }),
    () => pages.upsertMany([{ slug: 'a', views: 4 }], { on: ['slug'] }),
    () => graph.nodes.update(page.id, { views: 5 }),
  ];
  for (const [at, change] of changes.entries()) {
    const updatedAt = tick();
    await change();
    const expected = { views: at + 1, createdAt: born, updatedAt, version: at + 2 };
    expect(await pages.get(page.id)).toMatchObject(expected);
    if (at === 0) expect(page).toMatchObject(expected);
  }
});

test('a write of nothing new, or of a link, moves neither', async () => {
  const { graph, pages, tick, born, page } = await open();
  tick();
  await pages.save(page);
  await pages.update(page.id, {});
  await pages.findOrCreate({ slug: 'a' }, { views: 9 });
  await pages.upsertMany([{ slug: 'a', views: 0 }], { on: ['slug'] });
  await graph.nodes.addLabels(page, []);
  await graph.repository(Cites).create(page, page, { line: 1 });
  expect(await pages.get(page.id)).toMatchObject({ updatedAt: born, version: 1 });
});

test('a graph with no models sets the timestamps that were migrated', async () => {
  const { graph, tick, born, page } = await open();
  const bare = await connectBare({ schema: graph.schema });
  onTestFinished(() => bare.close());
  const now = tick();
  const made = await bare.nodes.create(['Page']);
  const changed = await bare.nodes.update(page.id, { views: 1 });
  expect(made.properties).toEqual({ createdAt: now, changed: now });
  expect(changed.properties).toMatchObject({ createdAt: born, changed: now });
});

test('a timestamp may be given, and a version may not', async () => {
  const { pages, page } = await open();
  const then = new Date(0);
  expect((await pages.create({ slug: 'b', createdAt: then })).createdAt).toEqual(then);
  expect((await pages.update(page, { updatedAt: then })).updatedAt).toEqual(then);
  await refused(pages.create({ slug: 'c', version: 7 }), 'INVALID_VALUE', 'Page.version');
  await refused(pages.update(page, { version: 7 }), 'INVALID_VALUE', 'Page.version');
});

test('an entity that is out of date is refused until it is reloaded', async () => {
  const { pages, page } = await open();
  await pages.update(page.id, { views: 1 });
  page.views = 9;
  await refused(pages.save(page), 'STALE_ENTITY', 'is at version 2, not 1');
  await refused(pages.delete(page), 'STALE_ENTITY', 'Reload it');
  await refused(pages.update(page.id, { views: 9 }, { version: 1 }), 'STALE_ENTITY');
  await refused(pages.update(page.id, {}, { version: 1 }), 'STALE_ENTITY');
  expect((await pages.reload(page)).views).toBe(1);
  await pages.save(Object.assign(page, { views: 2 }));
  expect((await pages.update(page.id, { views: 3 }, { version: 3 })).version).toBe(4);
});

test('a versioned entity that is gone is not found, rather than stale', async () => {
  const { pages, page } = await open();
  await pages.delete(page.id);
  await refused(pages.save(Object.assign(page, { views: 1 })), 'NOT_FOUND');
});

test('a rollback takes the version back, so that the save can be made again', async () => {
  const { graph, pages, page } = await open();
  page.views = 1;
  const failing = graph.transaction(async () => {
    await pages.save(page);
    throw new Error('undone');
  });
  await expect(failing).rejects.toThrow('undone');
  expect(page).toMatchObject({ views: 1, version: 1 });
  await pages.save(page);
  expect(await pages.get(page.id)).toMatchObject({ views: 1, version: 2 });
});

test('relationships have timestamps and versions too', async () => {
  const { graph, tick, page } = await open();
  const cites = graph.repository(Cites);
  const first = await cites.create(page, page, { line: 1 });
  const updatedAt = tick();
  const merged = await cites.create(page, page, { line: 2 });
  expect(merged).toMatchObject({ id: first.id, line: 2, updatedAt, version: 2 });
  await refused(cites.save(Object.assign(first, { line: 3 })), 'STALE_ENTITY');
});
