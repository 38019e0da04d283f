import { between, eq, getTableColumns, relations } from 'drizzle-orm';
import { drizzle as connect } from 'drizzle-orm/node-postgres';
import { integer, pgTable, serial, text } from 'drizzle-orm/pg-core';
import { memberTable, type Mapper, type PersonRow } from './mapper.js';

const columns = () => ({
  id: serial().primaryKey(),
  name: text().notNull(),
  age: integer().notNull(),
});
const person = pgTable('person', columns());
const member = pgTable('drizzle_member', columns());
const knows = pgTable('knows', {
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

export async function drizzle(url: string): Promise<Mapper> {
  const db = connect(url, { schema });
  await db.$client.query(memberTable('drizzle_member'));
  return {
    name: 'Drizzle',
    find: async (id) => (await db.select().from(person).where(eq(person.id, id)))[0],
    oneHop: async (id) =>
      db
        .select(getTableColumns(person))
        .from(knows)
        .innerJoin(person, eq(person.id, knows.end))
        .where(eq(knows.start, id)),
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
