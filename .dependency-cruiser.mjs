/** Imports run only downward in this list. Folders on one line may use each other. */
const LAYERS = [
  ['index\\.ts'],
  ['repositories/'],
  ['decorators/'],
  ['src/cli/'],
  ['src/shell/', 'src/server/'],
  ['src/graph\\.ts'],
  ['src/cypher/', 'src/check/'],
  ['src/bulk/', 'src/search/', 'src/projection/'],
  ['src/store/'],
  ['src/query/'],
  ['src/algorithms/'],
  ['src/model/'],
  ['src/database/'],
  ['src/core/'],
];

const anyOf = (paths) => `^(${paths.join('|')})`;

export default {
  forbidden: [
    ...LAYERS.slice(1).map((layer, at) => ({
      name: 'upward-import',
      severity: 'error',
      from: { path: anyOf(layer) },
      to: { path: anyOf(LAYERS.slice(0, at + 1).flat()) },
    })),
    {
      name: 'algorithms-know-no-sql',
      severity: 'error',
      from: { path: '^src/algorithms/' },
      to: { path: '^src/database/|node_modules/(kysely|pg)/' },
    },
    {
      name: 'page-shares-only-the-wire',
      severity: 'error',
      from: { path: '^src/server/explorer/page/' },
      to: { pathNot: '^src/server/explorer/(page/|wire\\.ts)|node_modules/' },
    },
    {
      // A chain's type names the next chain's, so types within a layer may refer to each other.
      name: 'cycle',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.build.json' },
  },
};
