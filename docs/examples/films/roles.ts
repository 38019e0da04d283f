import { createReadStream, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { parse, type Options } from 'csv-parse';

/** A fault in what the user gave, which is shown with no stack. */
export class InputError extends Error {}

interface Named {
  readonly code: string;
  readonly name: string;
}

export interface Role {
  readonly actor: Named;
  readonly film: Named;
}

/** Streams who acted in what, from a tab-separated file or from a folder of CSV files. */
export function readRoles(path: string): AsyncIterable<Role> {
  return existsSync(path) && statSync(path).isDirectory() ? fromFolder(path) : fromFile(path);
}

async function* fromFile(path: string): AsyncIterable<Role> {
  const options = { delimiter: '\t', quote: false, relax_column_count: true };
  for await (const [, , actor, film] of rowsOf<string[]>(path, options)) {
    if (!actor || !film) continue;
    yield { actor: { code: actor, name: actor }, film: { code: film, name: film } };
  }
}

async function* fromFolder(folder: string): AsyncIterable<Role> {
  const actorOf = await namesIn(join(folder, 'people.csv'), 'personId', 'name');
  const filmOf = await namesIn(join(folder, 'new_movies.csv'), 'movieId', 'title');
  for await (const row of rowsOf(join(folder, 'actors.csv'), { columns: true })) {
    yield { actor: actorOf(row.personId), film: filmOf(row.movieId) };
  }
}

async function namesIn(path: string, id: string, column: string) {
  const names = new Map<string | undefined, string | undefined>();
  for await (const row of rowsOf(path, { columns: true })) names.set(row[id], row[column]);
  return (code = ''): Named => {
    const name = names.get(code);
    if (name === undefined) throw new InputError(`${path} has no ${column} for ${id} "${code}".`);
    return { code, name };
  };
}

async function* rowsOf<Row = Record<string, string>>(path: string, options: Options) {
  const parser = parse({ bom: true, skip_empty_lines: true, ...options });
  try {
    // A failure of either stream also ends the loop over the parser.
    for await (const row of pipeline(createReadStream(path), parser, () => {})) yield row as Row;
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${(error as Error).message}`);
  }
}
