import { gte, HasMany, Node, NodeEntity, Property, type Many } from 'kithgraph';
import { loadOnce } from '../load-once.js';
import { wholeScans } from '../whole-scans.js';

const [LABELS, NODES] = [200, 200_000];

function model(rank: number) {
  @Node({ label: `L${rank}` })
  class Item extends NodeEntity {
    @Property('string', { unique: true }) name!: string;
    @Property('integer', { index: true }) size!: number;
    @HasMany(() => Item, { type: 'NEXT' }) next!: Many<Item>;
    @HasMany(() => Item, { origin: 'next' }) previous!: Many<Item>;
  }
  return Object.defineProperty(Item, 'name', { value: `L${rank}` });
}

/** Plans among 200 classes, of which the first has a quarter of the nodes and the last a few. */
export async function labels(url: string): Promise<void> {
  const models = Array.from({ length: LABELS }, (_, rank) => model(rank));
  await loadOnce(url, 'labels', models, async (client) => {
    await client.query(`select setseed(0.5);
      insert into labels.node (labels, properties)
      select ':L' || floor(${LABELS} * (n::float / ${NODES + 1}) ^ 4) || ':',
        jsonb_build_object('name', 'Item ' || n, 'size', floor(1000 * random() ^ 3)::int)
      from generate_series(1, ${NODES}) n;
      insert into labels.relationship (type, start_id, start_labels, end_id, end_labels)
      select 'NEXT', a.id, a.labels, b.id, b.labels
      from (select id, labels, greatest(1, id - floor(id * random() ^ 8))::bigint as far
        from labels.node, generate_series(1, 5) offset 0) a join labels.node b on b.id = a.far`);
  });
  await wholeScans(url, { schema: 'labels', models }, async (graph) => {
    for (const rank of [0, 20, LABELS - 1]) {
      const items = graph.repository(models[rank]!);
      const first = (await items.all().first())!;
      await items.findBy({ name: first.name });
      await items.where({ size: 999 }).next.toArray();
      await items
        .where({ size: gte(990) })
        .orderBy('size')
        .limit(10)
        .toArray();
      await items.where({ name: first.name }).whereHas('next').exists();
      await first.previous.next.distinct().limit(10).toArray();
      await first.next.hops({ max: 3 }).distinct().count();
    }
  });
}
