import { Between, DataSource, EntitySchema } from 'typeorm';
import { memberTable, ownTables, type Mapper, type PersonRow } from './mapper.js';

type Person = PersonRow & { knows: Person[]; knownBy: Person[] };

const columns = {
  id: { type: Number, primary: true, generated: true },
  name: { type: String },
  age: { type: Number },
} as const;

const Person = new EntitySchema<Person>({
  name: 'person',
  tableName: 'typeorm_person',
  columns,
  relations: {
    knows: {
      type: 'many-to-many',
      target: 'person',
      inverseSide: 'knownBy',
      joinTable: {
        name: 'typeorm_knows',
        joinColumn: { name: 'start_id' },
        inverseJoinColumn: { name: 'end_id' },
      },
    },
    knownBy: { type: 'many-to-many', target: 'person', inverseSide: 'knows' },
  },
});
const Member = new EntitySchema<PersonRow>({ name: 'typeorm_member', columns });

export async function typeorm(url: string): Promise<Mapper> {
  await ownTables(url, 'typeorm');
  const source = await new DataSource({
    type: 'postgres',
    url,
    entities: [Person, Member],
  }).initialize();
  await source.query(memberTable('typeorm_member'));
  const people = source.getRepository(Person);
  return {
    name: 'TypeORM',
    find: (id) => people.findOneBy({ id }),
    oneHop: (id) =>
      people
        .createQueryBuilder('p')
        .innerJoin('p.knownBy', 'k')
        .where('k.id = :id', { id })
        .getMany(),
    twoHops: (id) =>
      people
        .createQueryBuilder('p')
        .innerJoin('p.knownBy', 'between')
        .innerJoin('between.knownBy', 'k')
        .where('k.id = :id', { id })
        .getMany(),
    setAge: (id, age) => people.update({ id }, { age }),
    preload: (first, last) =>
      people.find({ where: { id: Between(first, last) }, relations: { knows: true } }),
    known: (parent: Person) => parent.knows.map(({ id }) => id),
    async createMany(rows) {
      const { identifiers } = await source
        .getRepository(Member)
        .insert(rows.map((row) => ({ ...row })));
      return identifiers.map(({ id }) => id);
    },
    close: () => source.destroy(),
  };
}
