// Bundles the explorer's page into dist/explorer, with the licence of each package in the bundle.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const PAGE = 'src/server/explorer/page';
const OUT = 'dist/explorer';

const { metafile } = await build({
  entryPoints: [
    { in: `${PAGE}/main.ts`, out: 'page' },
    ...['page.css', 'index.html', 'icon.svg'].map((name) => `${PAGE}/${name}`),
  ],
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: OUT,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  metafile: true,
  banner: { js: '/*! Holds Cytoscape.js and d3-force. Their licences are in licences.txt. */' },
  logLevel: 'warning',
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const notices = [...new Set(packages)].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return `${name} ${version}\n\n${readFileSync(join(folder, 'LICENSE'), 'utf8').trim()}\n`;
});
writeFileSync(join(OUT, 'licences.txt'), notices.join(`\n${'-'.repeat(80)}\n\n`));
