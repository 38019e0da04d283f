import { connect, float, gt, increment, or } from 'kithgraph';
import type { Graph, GraphNode, GraphRelationship, PropertyValue } from 'kithgraph';
import pg from 'pg';
import { schoolModels, Student } from '../../support/school.js';
import { ada, graph, typeOf } from './given.js';

typeOf(connect()).is<Graph>();
await connect({ url: process.env.URL, models: schoolModels, schema: 'a', poolSize: 2 });
await connect({ pool: new pg.Pool(), prepare: false, limits: { paths: 10 } });
await connect({ onQuery: ({ sql, parameters, durationMs }) => [sql, parameters[0], durationMs] });
// @ts-expect-error -- no such option
await connect({ model: schoolModels });
// @ts-expect-error -- an entity is not a model
await connect({ models: [ada] });

typeOf(graph.transaction(async () => 1, { isolation: 'serializable', retries: 3 })).is<number>();
// @ts-expect-error -- no such level
await graph.transaction(async () => {}, { isolation: 'strict' });
typeOf(graph.using(await new pg.Pool().connect(), async () => 'a'.repeat(2))).is<string>();
await graph.using(new pg.Client(), () => {});

const shop = await connect<{ item: { price: number } }>();
typeOf(shop.kysely.selectFrom('item').select('price').execute()).is<{ price: number }[]>();
await shop.kysely.transaction().execute((transaction) => shop.using(transaction, () => {}));
await graph.kysely.insertInto('anything').values({ a: 1 }).execute();
// @ts-expect-error -- no such table
shop.kysely.selectFrom('items');

interface Point {
  x: number;
}
declare const point: Point;
const ann = await graph.nodes.create(['Person'], { name: 'Ann', at: new Date(), big: 1n, point });
typeOf(ann).is<GraphNode>();
typeOf(ann.properties.name).is<PropertyValue | undefined>();
typeOf(graph.nodes.findBy('Person', { name: 'Ann', age: gt(3) })).is<GraphNode | null>();
await graph.nodes.findBy('Person', or({ name: 'Ann' }, { age: gt(3) }));
await graph.nodes.update(ann, { name: null, visits: increment(), price: float(3) });
typeOf(graph.nodes.count()).is<number>();
typeOf(graph.relationships.create(ann, 'KNOWS', ada, { since: 2001 })).is<GraphRelationship>();
typeOf(graph.repository(Student).from(ann)).is<Student>();
// @ts-expect-error -- null is no filter value
await graph.nodes.findBy('Person', { name: null });
// @ts-expect-error -- labels are a list
await graph.nodes.create('Person');
