import { contains, equals, HasMany, increment, Node, NodeEntity, oneOf } from 'kithgraph';
import { Property, startsWith, type Many } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';

const AWKWARD = [
  `O'Brien "the" ; -- /* $1 ?`,
  "back\\slash\\'\\",
  '100%_:a:%3A',
  '{a,b} \n\t\u202e名前 😀',
];

test.for(AWKWARD)('labels, types, keys and values stay text: %j', async (text) => {
  @Node({ label: text })
  class Odd extends NodeEntity {
    @Property('string', { name: text, index: true }) value!: string;
    @Property('integer', { name: `${text}#` }) count!: number;
    @HasMany(() => Odd, { type: text }) next!: Many<Odd>;
  }

  const graph = await openGraph([Odd]);
  const odds = graph.repository(Odd);
  const a = await odds.create({ value: 'plain', count: 1 });
  const b = await a.next.create({ value: text, count: 2 });
  const [link] = await a.next.rels();
  await graph.relationships.update(link!, { [text]: text });
  // What the label would match, if its signs meant anything to LIKE or to the delimiter.
  const decoys = [['100x_:a:%3A'], ['100%x:a:%3A'], ['100%_', 'a', '%3A'], ['100%_:a::']];
  for (const labels of decoys) {
    await graph.relationships.create(a, text, await graph.nodes.create(labels));
  }

  expect([await odds.count(), await a.next.count()]).toEqual([2, 1]);
  const anyCase = equals(text.toUpperCase(), { ignoreCase: true });
  for (const value of [text, oneOf([text, 'x']), startsWith(text), contains(text), anyCase]) {
    expect(await odds.where({ value }).toArray()).toEqual([b]);
  }
  const linked = a.next.whereRel({ [text]: text });
  expect(await linked.as(text).pluck('value', { of: text })).toEqual([text]);
  expect(await linked.hops().distinct().groupCount('value')).toEqual(new Map([[text, 1]]));
  expect((await odds.with('next').first())?.next.loaded).toEqual([b]);
  expect((await a.next.shortestPathTo(b))?.relationships).toMatchObject([{ type: text }]);
  const { items, next } = await odds.orderBy('value').page({ size: 1 });
  const rest = await odds.orderBy('value').page({ size: 1, after: next });
  expect(new Set([...items, ...rest.items].map(({ id }) => id)).size).toBe(2);
  await expect(odds.orderBy('value', { collation: text }).first()).rejects.toThrow(/collation/);
  expect(await linked.updateAll({ count: increment(1) })).toBe(1);
  expect(await odds.sum('count')).toBe(4);
  expect(await linked.deleteAll()).toBe(1);
  expect(await graph.nodes.count()).toBe(1 + decoys.length);
});

describe('an association named like a chain method', () => {
  @Node()
  class Audio extends NodeEntity {
    @Property('string') title!: string;
  }

  @Node()
  class Book extends NodeEntity {
    @Property('string') title!: string;
    @HasMany(() => Book, { type: 'PAGE' }) page!: Many<Book>;
    @HasMany(() => Audio, { type: 'STREAM' }) stream!: Many<Audio>;
  }

  test('is reached by hop(), and a later method gives way to it', async () => {
    const books = (await openGraph([Book, Audio])).repository(Book);
    const book = await books.create({ title: 'first' });
    await book.page.create({ title: 'paged' });
    await book.stream.create({ title: 'streamed' });
    expect(await books.hop('page').pluck('title')).toEqual(['paged']);
    expect((await books.all().page({ size: 1 })).items).toEqual([book]);
    expect(await books.all().stream.pluck('title')).toEqual(['streamed']);
  });
});
