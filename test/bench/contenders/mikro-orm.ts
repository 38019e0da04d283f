import { EntitySchema, MikroORM, type Collection } from '@mikro-orm/postgresql';
import { memberTable, ownTables, type Mapper, type PersonRow } from './mapper.js';

type Person = PersonRow & { knows: Collection<Person>; knownBy: Collection<Person> };

const properties = {
  id: { type: 'number', primary: true },
  name: { type: 'string' },
  age: { type: 'number' },
} as const;

const Person = new EntitySchema<Person>({
  name: 'Person',
  tableName: 'mikro_person',
  properties: {
    ...properties,
    knows: {
      kind: 'm:n',
      entity: 'Person',
      inversedBy: 'knownBy',
      pivotTable: 'mikro_knows',
      joinColumn: 'start_id',
      inverseJoinColumn: 'end_id',
    },
    knownBy: { kind: 'm:n', entity: 'Person', mappedBy: 'knows' },
  },
});
const Member = new EntitySchema<PersonRow>({ name: 'MikroMember', properties });

/** Each call forks the entity manager, as each request does, so no answer comes from its cache. */
export async function mikroOrm(url: string): Promise<Mapper> {
  await ownTables(url, 'mikro');
  const orm = await MikroORM.init({ clientUrl: url, entities: [Person, Member] });
  await orm.em.execute(memberTable('mikro_member'));
  return {
    name: 'MikroORM',
    find: (id) => orm.em.fork().findOne(Person, id),
    oneHop: (id) => orm.em.fork().find(Person, { knownBy: id }),
    twoHops: (id) => orm.em.fork().find(Person, { knownBy: { knownBy: id } }),
    setAge: (id, age) => orm.em.fork().nativeUpdate(Person, { id }, { age }),
    preload: (first, last) =>
      orm.em.fork().find(Person, { id: { $gte: first, $lte: last } }, { populate: ['knows'] }),
    known: (parent: Person) => parent.knows.getIdentifiers<number>(),
    // This is what em.insertMany() runs, which hands back only the first id.
    async createMany(rows) {
      const result = await orm.em.getDriver().nativeInsertMany<PersonRow>('MikroMember', rows);
      return result.rows!.map(({ id }) => id);
    },
    close: () => orm.close(),
  };
}
