import { connect, HasMany, Node, NodeEntity, Property, type Many } from 'kithgraph';
import { beginTest } from 'kithgraph/testing';

@Node()
class Town extends NodeEntity {
  @Property('string') name!: string;
  @HasMany(() => Town, { type: 'ROAD' }) roads!: Many<Town>;
}

async function main(): Promise<void> {
  const graph = await connect({ models: [Town] });
  await graph.migrate();
  await beginTest(graph);
  const town = await graph.repository(Town).create({ name: 'Ayr' });
  await town.roads.create({ name: 'Troon' });
  const oneCopy = (await import('kithgraph')).connect === connect;
  console.log(JSON.stringify({ roads: await town.roads.pluck('name'), oneCopy }));
  await graph.close();
}

void main();
