import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ROOT } from '../support/programs.js';

/** The path of a public data set, or of a file in one. They are kept outside the repository. */
export function dataPath(...names: string[]): string {
  const path = resolve(ROOT, process.env.KITHGRAPH_DATA || '../shared/data', ...names);
  if (existsSync(path)) return path;
  throw new Error(`${path} does not exist. Set KITHGRAPH_DATA to the folder of the data sets.`);
}
