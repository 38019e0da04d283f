import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'kithgraph';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { contentsOf } from '../../support/graph-contents.js';
import { install, pack } from '../../support/installed.js';
import { emptyDatabase, run, temporaryFolder } from '../../support/programs.js';
import { dataPath } from '../data.js';

const DATA_SETS = [
  {
    name: 'air-routes',
    folder: 'air-routes',
    args: '--nodes air-routes-latest-nodes.csv --relationships air-routes-latest-edges.csv',
    counts: { nodes: 3749, relationships: 57_645 },
  },
  {
    name: 'the GraphML of air-routes',
    folder: 'air-routes',
    args: 'air-routes-small-latest.graphml',
    counts: { nodes: 47, labels: { airport: 46, version: 1 }, types: { route: 1390 } },
  },
  {
    name: 'movies',
    folder: 'movies',
    args:
      '--nodes Person=people.csv Movie=new_movies.csv ' +
      '--relationships ACTED_IN=actors.csv DIRECTED=directors.csv',
    counts: {
      labels: { Movie: 6231, Person: 18_726 },
      types: { ACTED_IN: 57_136, DIRECTED: 6882 },
    },
  },
  {
    name: 'seattle-roads',
    folder: 'seattle-roads',
    args: '--nodes Junction=seattle-nodes.csv --relationships ROAD=seattle-edges.csv',
    counts: { nodes: 148_463, relationships: 173_187 },
  },
];

const FORMATS = ['jsonl', 'graphml', 'csv'];

let home: string;
let command: string;

beforeAll(async () => {
  home = temporaryFolder('command');
  const application = await install(join(home, 'application'), await pack(home));
  command = join(application, 'node_modules/.bin/kithgraph');
});

afterAll(() => rmSync(home, { recursive: true }));

/** A difference between two large graphs would take long to print. */
async function digestOf(url: string, schema: string): Promise<string> {
  const graph = await connect({ url, schema });
  const contents = await contentsOf(graph).finally(() => graph.close());
  return createHash('sha256').update(JSON.stringify(contents)).digest('hex');
}

test.each(DATA_SETS)(
  'the installed command imports $name as it is, and it survives export and import',
  async ({ folder, args, counts }) => {
    const scratch = folderWith();
    const url = inject('engine') === 'postgres' ? await emptyDatabase() : `file:${scratch}/graph`;
    const options = { cwd: dataPath(folder), env: { DATABASE_URL: url } };
    const kithgraph = (...words: string[]) => run(command, words, options);

    await kithgraph('import', ...args.split(' '));
    expect(JSON.parse(await kithgraph('stats', '--json'))).toMatchObject(counts);

    const original = await digestOf(url, 'kithgraph');
    for (const format of FORMATS) {
      const file = join(scratch, `graph.${format}`);
      await kithgraph('export', file);
      await kithgraph('import', file, '--schema', format);
      expect({ format, digest: await digestOf(url, format) }).toEqual({ format, digest: original });
    }
  },
);
