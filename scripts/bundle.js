// Joins the modules that tsc wrote to dist into a few files, and leaves the declarations as they are.
// Node takes several times as long to load the same code from hundreds of files.
import { readdirSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { rolldown } from 'rolldown';
import manifest from '../package.json' with { type: 'json' };

const OUT = 'dist';

const entries = [
  ...Object.values(manifest.exports).flatMap((it) => it.default ?? []),
  ...Object.values(manifest.bin),
];
const modules = readdirSync(OUT, { recursive: true }).filter((path) => path.endsWith('.js'));

const bundle = await rolldown({
  input: Object.fromEntries(entries.map((path) => [relative(OUT, path).slice(0, -3), path])),
  external: (id, importer) => importer !== undefined && /^[^./]/.test(id),
  preserveEntrySignatures: 'allow-extension',
  platform: 'node',
  onwarn(warning) {
    throw new Error(warning.message);
  },
});

/** Whether loading `entry` loads the module at once. */
function loads(entry, id, graph) {
  const above = new Set([id]);
  for (const it of above)
    for (const next of graph.getModuleInfo(it)?.importers ?? []) above.add(next);
  return above.has(resolve(entry));
}

/** What the package starts with is two files. The command's help needs only the smaller. */
function chunkOf(id, graph) {
  if (!loads(manifest.exports['.'].default, id, graph)) return null;
  return loads(manifest.bin.kithgraph, id, graph) ? 'base' : 'core';
}

const { output } = await bundle.write({
  dir: OUT,
  chunkFileNames: 'chunks/[name]-[hash].js',
  codeSplitting: {
    groups: [{ name: chunkOf, debugName: 'start' }],
    includeDependenciesRecursively: false,
  },
  keepNames: true,
  minifyInternalExports: false,
});
const written = new Set(output.map(({ fileName }) => join(fileName)));
for (const path of modules) if (!written.has(path)) rmSync(join(OUT, path));
