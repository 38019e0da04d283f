import { BeforeCreate, gte, Node, NodeEntity, Property } from 'kithgraph';
import type { Default, UniqueViolationError } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node({ uniqueKeys: [['shop', 'day']] })
class Product extends NodeEntity {
  @Property('string', { unique: true }) code!: string;
  @Property('string', { nullable: true }) shop!: string | null;
  @Property('date', { nullable: true }) day!: Date | null;
  @Property('integer', { default: 1 }) stock!: Default<number>;
}

/** Its rows are upserted one by one, and must give the same results. */
@Node()
class HookedProduct extends Product {
  @BeforeCreate() nothing() {}
}

const day = new Date(0);

describe.each([Product, HookedProduct])('$name', (model) => {
  const emptyGraph = sharedGraph([model]);
  const open = async () => (await emptyGraph()).repository(model);

  test('findOrCreate creates once, and then changes nothing', async () => {
    const products = await open();
    const first = await products.findOrCreate({ code: 'a' }, { stock: 5 });
    const second = await products.findOrCreate({ code: 'a' }, { stock: 9 });
    expect([first.created, second.created]).toEqual([true, false]);
    expect(second.entity).toEqual({ ...first.entity, stock: 5 });
  });

  test('findOrCreate takes a composite key in any order', async () => {
    const products = await open();
    const { entity } = await products.findOrCreate({ shop: 's', day }, { code: 'a' });
    const found = await products.findOrCreate({ day: new Date(0), shop: 's' }, { code: 'b' });
    expect(found).toEqual({ entity, created: false });
  });

  test('a key must be declared unique, whole, and given as plain values', async () => {
    const products = await open();
    const said = 'It has: (code), (shop, day)';
    await refused(products.findOrCreate({ shop: 's' }, { code: 'a' }), 'INVALID_MODEL', said);
    await refused(products.findOrCreate({ code: 'a', stock: 1 }), 'INVALID_MODEL', said);
    await refused(products.findOrCreate({ code: gte('a') as never }), 'INVALID_FILTER', 'plain');
    await refused(products.upsertMany([{ code: 'a' }], { on: ['stock'] }), 'INVALID_MODEL', said);
    await refused(products.upsertMany([{ code: 'a' }]), 'INVALID_ARGUMENT', "{ on: ['name'] }");
    const partial = products.upsertMany([{ code: 'a', shop: 's' }], { on: ['shop', 'day'] });
    await refused(partial, 'INVALID_VALUE', 'day is part of the key');
    expect(await products.count()).toBe(0);
  });

  test('upsertMany writes only given values to a row that exists, and keeps the order', async () => {
    const products = await open();
    const old = await products.create({ code: 'm', stock: 5, shop: 's', day });
    const rows = [{ code: 'z' }, { code: 'm', shop: null }, { code: 'a', stock: 2 }];
    const entities = await products.upsertMany(rows, { on: ['code'] });
    expect(entities).toMatchObject([
      { code: 'z', stock: 1 },
      { id: old.id, stock: 5, shop: null, day },
      { code: 'a', stock: 2 },
    ]);
    expect(await products.orderBy('code', 'desc').toArray()).toEqual(entities);
    expect(await products.upsertMany([], { on: ['code'] })).toEqual([]);
  });

  test('one key twice in a batch is one node, with the later values', async () => {
    const products = await open();
    const rows = [
      { code: 'a', stock: 2, shop: 's' },
      { code: 'a', stock: 3 },
    ];
    for (let round = 0; round < 2; round++) {
      const entities = await products.upsertMany(rows, { on: ['code'] });
      const stored = await products.toArray();
      expect(stored).toMatchObject([{ stock: 3, shop: 's' }]);
      expect(entities).toEqual([...stored, ...stored]);
    }
  });

  test('a batch that breaks another key writes nothing', async () => {
    const products = await open();
    await products.createMany([{ code: 'a', shop: 's', day }, { code: 'b' }]);
    const before = await products.toArray();
    for (const code of ['b', 'd']) {
      const rows = [{ code: 'a', stock: 9 }, { code: 'c' }, { code, shop: 's', day }];
      const call = products.upsertMany(rows, { on: ['code'] });
      const error = await refused<UniqueViolationError>(call, 'UNIQUE_VIOLATION', '(shop, day)');
      expect(error.properties).toEqual(['shop', 'day']);
    }
    await refused(products.findOrCreate({ code: 'e' }, { shop: 's', day }), 'UNIQUE_VIOLATION');
    expect(await products.orderBy('id').toArray()).toEqual(before);
  });
});
