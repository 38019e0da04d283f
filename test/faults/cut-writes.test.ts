import { AfterCreate, increment, Node, NodeEntity, Property, type Graph } from 'kithgraph';
import { describe, test } from 'vitest';
import { Account, accountRows, bankModels, Branch, Mandate } from '../support/bank.js';
import { textStream } from '../support/graph-contents.js';
import { addLine } from '../support/loads.js';
import { sweep } from './sweep.js';
import { expectFresh } from './whole.js';

/** Its text is searched and its creation has a hook, so each of its writes is several. */
@Node()
class Memo extends NodeEntity {
  static audit: () => Promise<unknown>;
  @Property('string', { search: 'fulltext' }) text!: string;
  @AfterCreate() record() {
    return Memo.audit();
  }
}

@Node()
class Sheet extends NodeEntity {
  @Property('string') text!: string;
}

async function fill(graph: Graph) {
  const [accounts, mandates] = [graph.repository(Account), graph.repository(Mandate)];
  const [branches, memos] = [graph.repository(Branch), graph.repository(Memo)];
  Memo.audit = () => graph.nodes.create(['Audit']);
  const [ada, bo, cy] = await accounts.createMany(['Ada', 'Bo', 'Cy'].map((name) => ({ name })));
  const [oslo, rome] = await branches.createMany(
    ['Oslo', 'Rome'].map((city) => ({ city, number: 1 })),
  );
  await ada!.branch.set(oslo!);
  await ada!.card.create({});
  await ada!.partners.add(bo!);
  const mandate = await mandates.create(ada!, bo!, { amount: 5 });
  const memo = await memos.create({ text: 'first words' });
  const index = await graph.indexes.forNodes('notes', { type: 'fulltext' });
  await index.add(ada!, 'text', 'an old note');
  const people = { ada: ada!, bo: bo!, cy: cy!, unsaved: accounts.build({ name: 'Di' }) };
  return { graph, accounts, mandates, memos, ...people, rome: rome!, mandate, memo, index };
}

type Writes = Record<string, (world: Awaited<ReturnType<typeof fill>>) => Promise<unknown>>;

const REPOSITORIES: Writes = {
  create: ({ accounts }) => accounts.create({ name: 'Di' }),
  'create with a hook': ({ memos }) => memos.create({ text: 'more words' }),
  createMany: ({ accounts }) => accounts.createMany(accountRows(3)),
  'createMany in batches': ({ graph }) =>
    graph.repository(Sheet).createMany(['a', 'b'].map((it) => ({ text: it.repeat(9e6) }))),
  'save of a new entity': ({ accounts, unsaved }) => accounts.save(unsaved),
  'save of a change': ({ accounts, ada }) => accounts.save(Object.assign(ada, { balance: 9 })),
  'save of a searched property': ({ memos, memo }) =>
    memos.save(Object.assign(memo, { text: 'other words' })),
  update: ({ accounts, ada }) => accounts.update(ada, { balance: increment(1) }),
  'delete with a cascade': ({ accounts, ada }) => accounts.delete(ada),
  findOrCreate: ({ accounts }) => accounts.findOrCreate({ name: 'Di' }),
  upsertMany: ({ accounts }) =>
    accounts.upsertMany([{ name: 'Ada', balance: 3 }, { name: 'Di' }], { on: ['name'] }),
  'create of a relationship': ({ mandates, bo, cy }) => mandates.create(bo, cy, { amount: 1 }),
  'findOrCreate of a relationship': ({ mandates, bo, cy }) =>
    mandates.findOrCreate(bo, cy, { amount: 1 }),
  'upsertMany of relationships': ({ mandates, ada, bo, cy }) =>
    mandates.upsertMany([
      [ada, bo, { amount: 6 }],
      [bo, cy, { amount: 7 }],
    ]),
  'delete of a relationship': ({ mandates, mandate }) => mandates.delete(mandate),
};

const CHAINS: Writes = {
  add: ({ ada, cy }) => ada.partners.add(cy),
  create: ({ ada }) => ada.partners.create({ name: 'Di' }),
  remove: ({ ada, bo }) => ada.partners.remove(bo),
  set: ({ ada, cy }) => ada.partners.set([cy]),
  'set of a has-one': ({ ada, rome }) => ada.branch.set(rome),
  updateAll: ({ accounts }) => accounts.all().updateAll({ balance: increment(2) }),
  'updateAll of a searched property': ({ memos }) => memos.all().updateAll({ text: 'none' }),
  deleteAll: ({ accounts }) => accounts.all().deleteAll(),
};

const UNTYPED: Writes = {
  'nodes.create': ({ graph }) => graph.nodes.create(['Loose'], { n: 1 }),
  'nodes.update': ({ graph, ada }) => graph.nodes.update(ada.id, { n: 1 }),
  'nodes.addLabels': ({ graph, ada }) => graph.nodes.addLabels(ada.id, ['Vip']),
  'nodes.removeLabels': ({ graph, memo }) => graph.nodes.removeLabels(memo.id, ['Memo']),
  'nodes.delete': ({ graph, ada }) => graph.nodes.delete(ada.id),
  'relationships.create': ({ graph, ada, cy }) => graph.relationships.create(ada, 'LIKES', cy),
  'relationships.update': ({ graph, mandate }) => graph.relationships.update(mandate.id, { n: 1 }),
  'relationships.delete': ({ graph, mandate }) => graph.relationships.delete(mandate.id),
  'an analysis that writes back': ({ graph }) => graph.analytics.degree({ write: 'degree' }),
  bulk: ({ graph, ada }) =>
    graph.bulk(async (load) => {
      await load.relationship(ada, 'LIKES', (await addLine(load, 3))[0]!);
      await load.node('Account', { name: 'Bo' }, { key: 'name' });
      await load.node('Memo', { text: 'loaded words' });
    }),
  import: ({ graph }) =>
    graph.import({ file: textStream('a,b\nAda,Di\n'), from: 'P.n=a', to: 'P.n=b', type: 'T' }),
};

const TRANSACTIONS: Writes = {
  'with a savepoint and retries': ({ graph, accounts, ada, unsaved }) => {
    const work = async () => {
      await accounts.save(unsaved);
      await graph.transaction(() => accounts.save(Object.assign(ada, { balance: 1 })));
      await accounts.get(ada.id, { lock: 'update' });
    };
    return graph.transaction(work, { isolation: 'serializable', retries: 3 });
  },
  'that writes in a stream': ({ graph, accounts }) =>
    graph.transaction(async () => {
      for await (const it of accounts.where({ name: 'Bo' })) await it.card.create({});
    }),
  'of Kysely': ({ graph, accounts }) =>
    graph.kysely.transaction().execute(() => accounts.create({ name: 'Di' })),
};

const INDEXES: Writes = {
  forRelationships: ({ graph }) => graph.indexes.forRelationships('new'),
  add: ({ index, bo }) => index.add(bo, 'text', ['a new note', 'and another']),
  addMany: ({ index, bo, cy }) =>
    index.addMany([
      [bo, 'text', 'one'],
      [cy, 'text', 'two'],
    ]),
  remove: ({ index, ada }) => index.remove(ada),
  putIfAbsent: ({ index, bo }) => index.putIfAbsent(bo, 'code', 'b'),
  getOrCreate: ({ index, graph }) => index.getOrCreate('code', 'n', () => graph.nodes.create([])),
  reconfigure: ({ index }) => index.reconfigure({ analyzer: 'english' }),
  delete: ({ index }) => index.delete(),
};

const CYPHER: Writes = Object.fromEntries(
  [
    `CREATE (:Memo {text: 'made words'})-[:ON]->(:Topic)`,
    `MATCH (a:Account {name: 'Ada'}) MERGE (b:Account {name: 'Di'}) MERGE (a)-[:LIKES]->(b)`,
    `MATCH (a:Account) SET a.balance = a.balance + 1, a:Vip REMOVE a.email`,
    `MATCH (a:Account {name: 'Ada'}) DETACH DELETE a`,
    `FOREACH (n IN [1, 2] | MERGE (c:Counter) ON CREATE SET c.n = 0 ON MATCH SET c.n = n)`,
    `CREATE CONSTRAINT FOR (t:Topic) REQUIRE t.name IS UNIQUE`,
  ].map((text) => [text, ({ graph }) => graph.query(text)]),
);

describe.each(Object.entries({ REPOSITORIES, CHAINS, UNTYPED, TRANSACTIONS, INDEXES, CYPHER }))(
  'cut at any statement, a write is whole or absent, and says which: %s',
  (_, writes) => {
    test.each(Object.entries(writes))('%s', (_, write) =>
      sweep({
        models: [...bankModels, Memo, Sheet],
        async prepare(graph) {
          await graph.migrate();
          const world = await fill(graph);
          const projection = await graph.project({ weights: ['cost'] });
          return { write: () => write(world), verify: () => expectFresh(graph, projection) };
        },
      }),
    );
  },
);
