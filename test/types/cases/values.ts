import { increment, NodeEntity } from 'kithgraph';
import type { Default, Json } from 'kithgraph';
import { graph, typeOf } from './given.js';

export enum Size {
  Small = 's',
  Large = 'l',
}
export enum Rank {
  Low,
  High,
}
export class Money {
  amount!: number;
  currency!: string;
  format(): string {
    return `${this.amount} ${this.currency}`;
  }
}
export class Item extends NodeEntity {
  name!: string;
  stock!: Default<number>;
  active!: Default<boolean>;
  state!: Default<'new' | 'used'>;
  createdAt!: Default<Date>;
  tags!: Default<string[]>;
  note!: Default<string | null>;
  size!: Size | null;
  rank!: Default<Rank>;
  serial?: bigint;
  scores!: number[] | null;
  sales!: Date[] | null;
  price!: Money | null;
  offers!: Default<Money[]>;
  data!: Json;
  options!: Default<Record<string, unknown>>;
  address!: { city: string; lines: string[] } | null;
  extra!: unknown;
  get title(): string {
    return this.name.toUpperCase();
  }
  describe(): string {
    return this.title;
  }
}

export const items = graph.repository(Item);
const item = await items.create({ name: 'a' });
await items.create({ name: 'a', stock: 1, active: false, state: 'used', createdAt: new Date() });
await items.create({ name: 'a', tags: ['a'] as const, note: null, size: Size.Small, serial: 1n });
await items.create({ name: 'a', rank: Rank.High, stock: undefined, extra: Symbol });
await items.create({ name: 'a', price: new Money(), offers: [{ amount: 1, currency: 'EUR' }] });
await items.create({ name: 'a', data: { a: [1, null] }, options: { a: 1 }, tags: item.tags });
await items.create({ name: 'a', address: { city: 'a', lines: [] }, stock: item.stock });
await items.update(item, { stock: increment(), serial: increment(1n), price: null, data: [1] });
await items.update(item, { serial: null });

// A Default<T> reads and is assigned as a T.
item.stock = 3;
item.stock += 1;
item.active = !item.active;
item.state = 'used';
item.createdAt = new Date();
item.tags = ['a'];
item.note = null;
item.rank = Rank.Low;
item.options = { a: 1 };
export const read: [number, boolean, Date, string[]] = [
  item.stock,
  item.active,
  item.createdAt,
  item.tags,
];

typeOf(items.pluck('stock')).is<number[]>();
typeOf(items.pluck('active')).is<boolean[]>();
typeOf(items.pluck('state')).is<('new' | 'used')[]>();
typeOf(items.pluck('tags')).is<string[][]>();
typeOf(items.pluck('note')).is<(string | null)[]>();
typeOf(items.pluck('serial')).is<(bigint | null)[]>();
typeOf(items.pluck('price')).is<(Money | null)[]>();
typeOf(items.pluck('extra')).is<unknown[]>();
typeOf(items.groupCount('size')).is<Map<Size | null, number>>();
typeOf(items.sum('serial')).is<bigint>();
typeOf(items.sum('stock')).is<number>();
typeOf(items.max('createdAt')).is<Date | null>();

// @ts-expect-error -- not in the union
await items.create({ name: 'a', state: 'broken' });
// @ts-expect-error -- not the enum's member
await items.create({ name: 'a', size: 'm' });
// @ts-expect-error -- a default does not make it nullable
await items.create({ name: 'a', stock: null });
// @ts-expect-error -- wrong element type
await items.create({ name: 'a', tags: [1] });
// @ts-expect-error -- a number is no bigint
await items.create({ name: 'a', serial: 1 });
// @ts-expect-error -- the value object lacks a field
await items.create({ name: 'a', price: { amount: 1 } });
// @ts-expect-error -- a method is no property
await items.create({ name: 'a', describe: () => '' });
// @ts-expect-error -- a bigint is not added to a number
await items.update(item, { stock: increment(1n) });
// @ts-expect-error -- a date has no sum
await items.sum('createdAt');

class Loose extends NodeEntity {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- users do type JSON this way
  data!: any;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- and this way
  fields!: Record<string, any>;
  counts!: Record<string, number>;
}
const loose = graph.repository(Loose);
await loose.create({ data: { a: 1 }, fields: { a: 1 }, counts: { a: 1 } });
await loose.where({ data: 1, fields: { a: 1 } }).updateAll({ data: [1] });
typeOf(loose.pluck('counts')).is<Record<string, number>[]>();
// @ts-expect-error -- counts is required
await loose.create({ data: 1, fields: {} });
