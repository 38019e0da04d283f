import { HasMany, HasOne, Node, NodeEntity, Property, type Many, type One } from 'kithgraph';
import { expect, test } from 'vitest';
import { connectBare } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Item extends NodeEntity {
  @Property('string') name!: string;
  @HasMany(() => Item, { type: 'OWNS', onDelete: 'cascade' }) parts!: Many<Item>;
  @HasMany(() => Item, { type: 'OWNS' }) partsAgain!: Many<Item>;
  @HasMany(() => Item, { type: 'HOLDS', onDelete: 'restrict' }) held!: Many<Item>;
  @HasMany(() => Item, { type: 'SEES' }) seen!: Many<Item>;
  @HasMany(() => Item, { type: 'TWIN', direction: 'both', onDelete: 'cascade' }) twins!: Many<Item>;
  @HasOne(() => Tag, { type: 'TAGS', direction: 'in', onDelete: 'cascade' }) tag!: One<Tag>;
}

@Node()
class Box extends Item {}

@Node()
class Tag extends NodeEntity {}

const emptyGraph = sharedGraph([Box]);

/** @param drawing Links such as `a OWNS b, b SEES c`. */
async function draw(drawing: string) {
  const graph = await emptyGraph();
  const items = graph.repository(Item);
  const links = drawing.split(', ').map((link) => link.split(' ') as [string, string, string]);
  const names = [...new Set(links.flatMap(([a, , b]) => [a, b]))];
  const made = await items.createMany(names.map((name) => ({ name })));
  const at = (name: string) => made[names.indexOf(name)]!;
  for (const [a, type, b] of links) await graph.relationships.create(at(a), type, at(b));
  const left = async () => (await items.orderBy('name').pluck('name')).join('');
  return { graph, items, at, left };
}

test.each([
  ['unlinks by default', 'a SEES b, c SEES a', 'bc'],
  ['cascades through every level', 'a OWNS b, b OWNS c, c SEES d', 'd'],
  ['does not cascade against the direction', 'b OWNS a', 'b'],
  ['cascades either way for both', 'b TWIN a, b TWIN c, c SEES d', 'd'],
  ['ends on cycles, loops and diamonds', 'a OWNS b, a OWNS c, b OWNS c, c OWNS a, b OWNS b', ''],
  ['is not restricted by its holder', 'b HOLDS a', 'b'],
  ['is not restricted by a node that goes too', 'a HOLDS b, a OWNS b, b HOLDS a, a HOLDS a', ''],
])('deleting a node %s', async (_, drawing, remaining) => {
  const { graph, items, at, left } = await draw(drawing);
  await items.delete(at('a'));
  expect([await left(), await graph.relationships.count()]).toEqual([remaining, 0]);
});

test('a restrict anywhere in a cascade stops all of it, by every kind of delete', async () => {
  const { graph, items, at, left } = await draw('a OWNS b, b HOLDS c');
  const said = `Item ${at('b').id} cannot be deleted while HOLDS links it to Item ${at('c').id}`;
  await refused(items.delete(at('a')), 'DELETE_RESTRICTED', said);
  await refused(items.where({ name: 'a' }).deleteAll(), 'DELETE_RESTRICTED', said);
  await refused(graph.nodes.delete(at('a')), 'DELETE_RESTRICTED', said);
  expect(await left()).toBe('abc');
  await at('b').held.remove(at('c'));
  await items.delete(at('a'));
  expect(await left()).toBe('c');
});

test('a refused delete leaves its transaction usable', async () => {
  const { graph, items, at, left } = await draw('a HOLDS b');
  await graph.transaction(async () => {
    await refused(items.delete(at('a')), 'DELETE_RESTRICTED');
    await items.delete(at('b'));
  });
  expect(await left()).toBe('a');
});

test('deleteAll counts its own rows, and not what they take along', async () => {
  const { items, left } = await draw('a OWNS b, b OWNS c');
  expect([await items.where({ name: 'a' }).deleteAll(), await left()]).toEqual([1, '']);
});

test("a subclass has its parent's rules, which reach only the target's class", async () => {
  const graph = await emptyGraph();
  const box = await graph.repository(Box).create({ name: 'box' });
  await box.tag.create({});
  const stranger = await graph.nodes.create(['Stranger']);
  await graph.relationships.create(box, 'OWNS', stranger);
  await graph.repository(Box).delete(box);
  expect([await graph.nodes.count(), await graph.nodes.count('Stranger')]).toEqual([1, 1]);
});

test('unlinking never cascades', async () => {
  const { graph, at, left } = await draw('a OWNS b');
  await at('a').parts.set([]);
  await at('a').tag.create({});
  await at('a').tag.create({});
  expect([await left(), await graph.nodes.count('Tag')]).toEqual(['ab', 2]);
});

test('a graph with no models obeys the rules that were migrated', async () => {
  const { graph, at, left } = await draw('a OWNS b, c HOLDS d');
  const bare = await connectBare({ schema: graph.schema });
  try {
    await bare.nodes.delete(at('a').id);
    await refused(bare.nodes.delete(at('c').id), 'DELETE_RESTRICTED');
  } finally {
    await bare.close();
  }
  expect(await left()).toBe('cd');
});
