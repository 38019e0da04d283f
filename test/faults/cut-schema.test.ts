import { Node, NodeEntity, Property, type Graph, type MigrationTools } from 'kithgraph';
import { describe, test } from 'vitest';
import { connectBare, type TestGraph } from '../support/graphs.js';
import { addLine, LARGE } from '../support/loads.js';
import { sweep } from './sweep.js';

@Node()
class Tag extends NodeEntity {
  @Property('string', { unique: true, search: 'exact' }) name!: string;
}

/** The tables and one node, as an earlier release of the models left them. */
async function storeOldTag({ schema }: TestGraph): Promise<void> {
  const old = await connectBare({ schema });
  await old.migrate();
  await old.nodes.create(['Tag'], { name: 'red', title: 'Red' });
  await old.close();
}

const rename = ({ renameProperty }: MigrationTools) =>
  renameProperty({ label: 'Tag' }, 'title', 'caption');

describe('cut at any statement, a change of the schema is finished by calling it again:', () => {
  test('the first migration', () =>
    sweep({
      models: [],
      inSteps: true,
      prepare: async (graph) => ({ write: () => graph.migrate() }),
    }));

  test.each<[string, boolean, (graph: Graph) => Promise<unknown>]>([
    ['new rules and data', true, (graph) => graph.migrate({ migrations: { rename } })],
    ['a concurrent build', true, (graph) => graph.migrate({ concurrently: true })],
    ['the first projection', false, (graph) => graph.project()],
    [
      'an automatic index',
      false,
      (graph) => graph.indexes.setAutomatic('node', { keys: ['name'] }),
    ],
  ])('%s', (_, hasModel, write) =>
    sweep({
      models: hasModel ? [Tag] : [],
      inSteps: true,
      prepare: (graph) => storeOldTag(graph).then(() => ({ write: () => write(graph) })),
    }),
  );
});

test('cut at any statement, a load that sets the indexes aside leaves them all', () =>
  sweep({
    models: [Tag],
    async prepare(graph) {
      await graph.migrate();
      return { write: () => graph.bulk((load) => addLine(load, LARGE)) };
    },
  }));
