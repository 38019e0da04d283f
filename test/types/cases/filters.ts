import {
  absent,
  and,
  at,
  between,
  contains,
  endsWith,
  equals,
  gt,
  gte,
  lt,
  matches,
  not,
  oneOf,
  or,
  some,
  startsWith,
} from 'kithgraph';
import type { Filter } from 'kithgraph';
import type { Student } from '../../support/school.js';
import { ada, students } from './given.js';
import { items, Rank, Size } from './values.js';

declare const names: string[];
declare const age: number;

students.where({ id: oneOf([1, 2]), name: oneOf(names), age: between(1, age) });
students.where({ age: absent(), name: not(absent()) });
students.where({ name: startsWith('a', { ignoreCase: true }) }).where({ name: matches(/a/) });
students.where({ name: equals('a', { ignoreCase: true }) }).where({ age: equals(3) });
students.where({ name: not(contains('a')), age: not(3) }).where({ name: not('a') });
students.where({ age: or(absent(), lt(3), 7), name: and(gte('a'), endsWith('z')) });
students.where({ age: not(oneOf([1, 2])), name: oneOf([]) });
students.where(or({ name: 'Ada' }, { age: gte(18) }));
students.where(and({ name: 'Ada' }, or({ age: 1 }, not({ age: gt(3), name: contains('a') }))));
students.where(or(...names.map((name) => ({ name }))));
await students.findBy(or({ name: 'Ada' }, { age: 3 }));
await students.exists(or({ name: 'Ada' }, { age: 3 }));
students.whereHas('lessons', or({ subject: 'a' }, { subject: startsWith('b') }));
ada.lessons.whereRel(or({ since: 1 }, { since: gt(3) }));
ada.friends.whereRel(or({ since: 1 }, { close: true }));

// Made apart from the call
const adult = { age: gte(18) };
const either = or({ name: 'Ada' }, adult);
const typed: Filter<Student> = or({ name: 'Ada' }, adult);
const filters: Filter<Student>[] = [adult, typed];
const notThree = not(3);
students.where(adult).where(either).where(typed).where({ age: notThree });
students.where(and(...filters)).where(not(typed));

items.where({ stock: gt(0), active: true, state: oneOf(['new', 'used']), size: Size.Small });
items.where({ state: not('new'), rank: gte(Rank.High), active: not(true) });
items.where({ createdAt: between(new Date(), new Date()), serial: gt(1n) });
items.where({ tags: contains('a'), scores: some(gt(3)) }).where({ tags: ['a'] });
items.where({ tags: some(startsWith('a')) }).where({ tags: not(contains('a')) });
items.where({ sales: some(gt(new Date())), data: some(gt(0)), offers: some(at('amount', 1)) });
items.where({ price: at('amount', gt(3)), address: contains({ city: 'a' }) });
items.where({ data: at(['a', 0], 'b'), options: contains({ a: 1 }), extra: at('a', 1) });
items.where({ offers: contains({ currency: 'EUR' }), price: { amount: 1, currency: 'EUR' } });

// @ts-expect-error -- no such property
students.where({ nick: 'A' });
// @ts-expect-error -- an association is no property
students.where({ lessons: 1 });
// @ts-expect-error -- wrong value type
students.where({ age: '3' });
// @ts-expect-error -- absent() says that
students.where({ age: null });
// @ts-expect-error -- an object is no operator
students.where({ age: { gt: 3 } });
// @ts-expect-error -- wrong operand type
students.where({ age: gt('3') });
// @ts-expect-error -- wrong operand type
students.where({ name: oneOf([1]) });
// @ts-expect-error -- wrong operand type
students.where({ age: not('3') });
// @ts-expect-error -- a text operator on a number
students.where({ age: startsWith('3') });
// @ts-expect-error -- a text operator on a number, nested
students.where({ age: or(3, contains('3')) });
// @ts-expect-error -- no such property, nested
students.where(or({ name: 'Ada' }, { nick: 'A' }));
// @ts-expect-error -- wrong value type, nested
students.where(and({ name: 'Ada' }, not({ age: '3' })));
// @ts-expect-error -- no such property, nested
await students.exists(or({ name: 'Ada' }, { nick: 'A' }));
// @ts-expect-error -- an operator on values is no filter
students.where(gt(3));
// @ts-expect-error -- not in the union
items.where({ state: oneOf(['broken']) });
// @ts-expect-error -- wrong element type
items.where({ tags: contains(1) });
// @ts-expect-error -- wrong element type
items.where({ scores: some(gt('3')) });
// @ts-expect-error -- text has no elements
items.where({ name: some('a') });
// @ts-expect-error -- a number is not JSON
items.where({ stock: at('a', 1) });
// @ts-expect-error -- a date is not text
items.where({ createdAt: gt('2020') });
