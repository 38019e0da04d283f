import { ok, type Reply } from '../reply.js';
import { DATA, type Operation } from './operation.js';
import { EXTENSION_LINKS, LINK, links, mapOf, objectOf, oneOf, TEXT } from './schemas.js';

const SERVICES = {
  node: 'node',
  node_index: 'index/node',
  relationship_index: 'index/relationship',
  extensions_info: 'ext',
  relationship_types: 'relationship/types',
  batch: 'batch',
  cypher: 'cypher',
};

/** Clients choose their requests by it. */
const SPOKEN_VERSION = '1.9';

const json = (value: object): Reply => ok(JSON.stringify(value));

export const ROOTS: readonly Operation[] = [
  {
    method: 'GET',
    path: '/',
    name: 'getRoot',
    summary: 'Find the API. A browser gets the explorer instead',
    transaction: 'own',
    answers: { 200: ['Its two parts', objectOf(links('management', 'data'))] },
    run: ({ exchange: { root } }) =>
      json({ management: `${root}/db/manage/`, data: `${root}${DATA}/` }),
  },
  {
    method: 'GET',
    path: '/db/manage/',
    name: 'getManagement',
    summary: 'Find the routes that are about the server',
    transaction: 'own',
    answers: { 200: ['Their URLs', objectOf({ services: mapOf(LINK) })] },
    run: ({ exchange: { root } }) =>
      json({ services: { health: `${root}/health`, openapi: `${root}/openapi.json` } }),
  },
  {
    method: 'GET',
    path: '/health',
    name: 'getHealth',
    summary: 'Check that the graph can be read',
    transaction: 'own',
    answers: { 200: ['It can', objectOf({ status: oneOf('ok') })], 503: 'It cannot' },
    async run({ graph, signal }) {
      await graph.nodes.find(0, { signal });
      return json({ status: 'ok' });
    },
  },
  {
    method: 'GET',
    path: `${DATA}/`,
    name: 'getServices',
    summary: "Find the graph's routes",
    transaction: 'own',
    answers: {
      200: [
        'Their URLs',
        objectOf({
          ...links(...Object.keys(SERVICES)),
          neo4j_version: TEXT,
          extensions: EXTENSION_LINKS,
        }),
      ],
    },
    run({ shapes }) {
      const urls = Object.entries(SERVICES).map(([name, to]) => [name, `${shapes.base}/${to}`]);
      return json({
        ...(Object.fromEntries(urls) as object),
        neo4j_version: SPOKEN_VERSION,
        extensions: shapes.extensions('graphdb'),
      });
    },
  },
];
