import { existsSync } from 'node:fs';
import type { ImportFile, ImportSource } from '../bulk/import/options.js';
import { invalidArgument } from '../core/arguments.js';

/** The flags of `import` that say which files to read, and as what. */
export interface FileFlags {
  readonly nodes?: readonly string[];
  readonly relationships?: readonly string[];
  readonly label?: readonly string[];
  readonly type?: string;
  readonly from?: string;
  readonly to?: string;
}

const STANDARD_INPUT = '-';

/** Turns the command's arguments into the inputs of `graph.import()`. */
export function importFiles(files: readonly string[], flags: FileFlags): ImportFile[] {
  const { label: labels, type, from, to } = flags;
  const nodes = (flags.nodes ?? []).map(parse);
  const relationships = (flags.relationships ?? []).map(parse);
  const paths = [...files, ...[...nodes, ...relationships].flatMap((it) => it.paths)];
  if (paths.length === 0) {
    throw invalidArgument('import needs a file, or - for standard input. See --help.');
  }
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw invalidArgument('Standard input can be read only once.');
  }
  if (files.length + relationships.length === 0 && (type ?? from ?? to) !== undefined) {
    throw invalidArgument('--type, --from and --to need a file of relationships, before --nodes.');
  }
  return [
    ...nodes.map(({ prefix, paths }) => ({
      nodes: paths.map(sourceOf),
      name: nameOf(paths),
      labels: [...(prefix?.replace(/^:/, '').split(':') ?? []), ...(labels ?? [])],
    })),
    ...files.map((path) => ({
      file: sourceOf(path),
      name: nameOf([path]),
      labels,
      type,
      from,
      to,
    })),
    ...relationships.map(({ prefix, paths }) => ({
      relationships: paths.map(sourceOf),
      name: nameOf(paths),
      labels,
      type: prefix ?? type,
      from,
      to,
    })),
  ];
}

/** Reads `[PREFIX=]FILE[,FILE…]`. A file that exists keeps any `=` or `,` in its name. */
function parse(given: string): { prefix: string | undefined; paths: string[] } {
  const at = existsSync(given) ? -1 : given.indexOf('=');
  const list = given.slice(at + 1);
  const paths = existsSync(list) ? [list] : list.split(',');
  return { prefix: at === -1 ? undefined : given.slice(0, at), paths };
}

function sourceOf(path: string): ImportSource {
  return path === STANDARD_INPUT ? process.stdin : path;
}

function nameOf(paths: readonly string[]): string | undefined {
  return paths.includes(STANDARD_INPUT) ? 'standard input' : undefined;
}
