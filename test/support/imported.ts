import type { ImportFile, ImportOptions } from 'kithgraph';
import { contentsOf, textStream } from './graph-contents.js';
import type { TestGraph } from './graphs.js';

type Text = string | Buffer;

/** An input whose file is given as its text. */
export type Table = Omit<ImportFile, 'file' | 'nodes' | 'relationships'> &
  Partial<Record<'file' | 'nodes' | 'relationships', Text>>;

/** Makes a function that imports texts, named `1.csv`, `2.csv` and so on, into an empty graph. */
export function csvImporter(emptyGraph: () => Promise<TestGraph>) {
  return async (tables: Text | (Text | Table)[], options?: ImportOptions) => {
    const files = (Array.isArray(tables) ? tables : [tables]).map((given, at) => {
      const table = typeof given === 'string' || Buffer.isBuffer(given) ? { file: given } : given;
      const [file, nodes, relationships] = [table.file, table.nodes, table.relationships].map(
        (text) => (text === undefined ? undefined : textStream(text)),
      );
      return { name: `${at + 1}.csv`, ...table, file, nodes, relationships };
    });
    const graph = await emptyGraph();
    const { warnings } = await graph.import(files, options);
    return { ...(await contentsOf(graph)), warnings };
  };
}
