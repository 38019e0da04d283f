import type { AnalysisSettings } from '../../core/analysis.js';
import { quote } from '../../core/describe.js';
import { TABLES, type Table } from '../../core/records.js';
import type { UntypedGraph } from '../../graph.js';
import type { GraphIndex } from '../../search/graph-index.js';
import { BUILT_IN, type IndexOptions } from '../../search/index-options.js';
import { missing } from '../http-error.js';
import { created, NO_CONTENT, ok } from '../reply.js';
import type { Entity } from './entities.js';
import { Field } from './fields.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { mapOf, named, objectOf, oneOf, TEXT } from './schemas.js';
import type { Shapes } from './shapes.js';

export type Index = GraphIndex<Entity>;

/** The name by which clients know the built-in provider, whose query syntax it has. */
const LUCENE = 'lucene';

const CONFIG = objectOf(
  {},
  {
    type: oneOf('exact', 'fulltext'),
    provider: TEXT,
    to_lower_case: oneOf('true', 'false'),
    analyzer: TEXT,
  },
);
const NEW_INDEX = objectOf({ name: TEXT }, { config: CONFIG });

export const INDEXES: readonly Operation[] = TABLES.flatMap((table): Operation[] => [
  {
    method: 'GET',
    path: `${DATA}/index/${table}`,
    name: `list${titleOf(table)}Indexes`,
    summary: `List the indexes of ${table}s`,
    transaction: 'read',
    answers: { 200: ['The indexes by name', mapOf(named('Index'))], 204: 'There are none' },
    async run({ graph, shapes }) {
      const indexes = await graph.indexes.list(table);
      const entries = indexes.map((it) => [it.name, shapeOf(shapes, it, configOf(it))]);
      return entries.length === 0 ? NO_CONTENT : ok(JSON.stringify(Object.fromEntries(entries)));
    },
  },
  {
    method: 'POST',
    path: `${DATA}/index/${table}`,
    name: `create${titleOf(table)}Index`,
    summary: `Create an index of ${table}s, unless it exists`,
    transaction: 'write',
    body: NEW_INDEX,
    answers: {
      201: ['The index, with the config that was sent', named('Index')],
      400: 'The name is empty, or the index exists with another config',
    },
    async run({ graph, shapes, body }) {
      const field = new Field(body()).fields(NEW_INDEX);
      const config = field('config');
      const index = await openIndex(graph, table, field('name').text(), optionsOf(config));
      const sent = [...config.object()].filter(([, value]) => value !== null);
      const echo = Object.fromEntries(sent.map(([key, it]) => [key, new Field(it).asText()]));
      return created(JSON.stringify(shapeOf(shapes, index, echo)), `${indexUrl(shapes, index)}/`);
    },
  },
  {
    method: 'DELETE',
    path: `${DATA}/index/${table}/{name}`,
    name: `delete${titleOf(table)}Index`,
    summary: `Delete an index of ${table}s`,
    transaction: 'write',
    answers: { 204: 'It is deleted', 405: 'It is automatic' },
    async run(call) {
      await (await indexIn(call, table)).delete({ signal: call.signal });
      return NO_CONTENT;
    },
  },
]);

/** The index that the call's path names. */
export async function indexIn(call: Call, table: Table): Promise<Index> {
  const name = call.part('name');
  const index = await call.graph.indexes.find(table, name);
  if (index === null) throw missing(`There is no index of ${table}s named ${quote(name)}.`);
  return index;
}

/** Creates it if need be. */
export function openIndex(
  { indexes }: UntypedGraph,
  table: Table,
  name: string,
  options?: IndexOptions,
): Promise<Index> {
  return indexes[table === 'node' ? 'forNodes' : 'forRelationships'](name, options);
}

/** The URL of an index, or of something in it. */
export function indexUrl(shapes: Shapes, index: Index, ...parts: (string | number)[]): string {
  const path = [index.name, ...parts].map(encodeURIComponent).join('/');
  return `${shapes.base}/index/${index.kind}/${path}`;
}

function shapeOf(shapes: Shapes, index: Index, config: object): object {
  return { template: `${indexUrl(shapes, index)}/{key}/{value}`, ...config };
}

function configOf({ config: { provider, type, toLowerCase, analyzer } }: Index): object {
  return {
    provider: provider === BUILT_IN ? LUCENE : provider,
    type,
    to_lower_case: type === 'fulltext' || toLowerCase ? String(toLowerCase) : undefined,
    analyzer: analyzer === 'whitespace' ? undefined : analyzer,
  };
}

function optionsOf(config: Field): IndexOptions {
  const field = config.fields(CONFIG);
  const provider = field('provider').given?.text();
  return {
    type: field('type').given?.choice(['exact', 'fulltext'] as const),
    toLowerCase: field('to_lower_case').given?.flag(),
    // The index refuses a name that it does not know.
    analyzer: field('analyzer').given?.text() as AnalysisSettings['analyzer'],
    provider: provider === LUCENE ? BUILT_IN : provider,
  };
}
