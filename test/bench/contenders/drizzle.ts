import { between, eq, getTableColumns, relations, sql, type Placeholder } from 'drizzle-orm';
import { drizzle as connect } from 'drizzle-orm/node-postgres';
import { alias, integer, pgTable, serial, text } from 'drizzle-orm/pg-core';
import { memberTable, ownTables, type Mapper, type PersonRow, type Reader } from './mapper.js';

const columns = () => ({
  id: serial().primaryKey(),
  name: text().notNull(),
  age: integer().notNull(),
});
const member = pgTable('drizzle_member', columns());

async function open(url: string, prefix: string) {
  await ownTables(url, prefix);
  const person = pgTable(`${prefix}_person`, columns());
  const knows = pgTable(`${prefix}_knows`, {
    start: integer('start_id').notNull(),
    end: integer('end_id').notNull(),
  });
  const schema = {
    person,
    knows,
    personRelations: relations(person, ({ many }) => ({
      knows: many(knows, { relationName: 'from' }),
    })),
    knowsRelations: relations(knows, ({ one }) => ({
      from: one(person, { fields: [knows.start], references: [person.id], relationName: 'from' }),
      to: one(person, { fields: [knows.end], references: [person.id], relationName: 'to' }),
    })),
  };
  return { db: connect(url, { schema }), person, knows };
}

function readsOn({ db, person, knows }: Awaited<ReturnType<typeof open>>) {
  const second = alias(knows, 'second');
  const people = () => db.select(getTableColumns(person)).from(knows);
  return {
    find: (id: number | Placeholder) => db.select().from(person).where(eq(person.id, id)),
    oneHop: (id: number | Placeholder) =>
      people().innerJoin(person, eq(person.id, knows.end)).where(eq(knows.start, id)),
    twoHops: (id: number | Placeholder) =>
      people()
        .innerJoin(second, eq(second.start, knows.end))
        .innerJoin(person, eq(person.id, second.end))
        .where(eq(knows.start, id)),
  };
}

/** The same reads, each built once and named, which Drizzle does only when asked. */
export async function preparedDrizzle(url: string): Promise<Reader> {
  const opened = await open(url, 'prepared');
  const read = readsOn(opened);
  const prepare = (name: keyof typeof read) => {
    const statement = read[name](sql.placeholder('id')).prepare(name);
    return (id: number) => statement.execute({ id });
  };
  const find = prepare('find');
  return {
    name: 'Drizzle, prepared',
    find: async (id) => (await find(id))[0],
    oneHop: prepare('oneHop'),
    twoHops: prepare('twoHops'),
    close: () => opened.db.$client.end(),
  };
}

export async function drizzle(url: string): Promise<Mapper> {
  const opened = await open(url, 'drizzle');
  const { db, person } = opened;
  const read = readsOn(opened);
  await db.$client.query(memberTable('drizzle_member'));
  return {
    name: 'Drizzle',
    find: async (id) => (await read.find(id))[0],
    oneHop: async (id) => read.oneHop(id),
    twoHops: async (id) => read.twoHops(id),
    setAge: async (id, age) => db.update(person).set({ age }).where(eq(person.id, id)),
    preload: async (first, last) =>
      db.query.person.findMany({
        where: between(person.id, first, last),
        with: { knows: { columns: {}, with: { to: true } } },
      }),
    known: (parent: { knows: { to: PersonRow }[] }) => parent.knows.map(({ to }) => to.id),
    async createMany(rows) {
      return (await db.insert(member).values(rows).returning({ id: member.id })).map(
        ({ id }) => id,
      );
    },
    close: () => db.$client.end(),
  };
}
