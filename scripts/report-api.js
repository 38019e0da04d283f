// Compares the built package's public API with the reports in docs/api. With --local, writes them.
import { resolve } from 'node:path';
import process from 'node:process';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import manifest from '../package.json' with { type: 'json' };

const root = resolve(import.meta.dirname, '..');
const silent = { logLevel: 'none' };

for (const [path, { types }] of Object.entries(manifest.exports)) {
  if (types === undefined) continue;
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: resolve(root, types),
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: { module: 'nodenext', target: 'es2022', types: ['node'], strict: true },
        files: [types],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: path === '.' ? manifest.name : path.slice(2),
      reportFolder: resolve(root, 'docs/api'),
      reportTempFolder: resolve(root, 'node_modules/.cache/api'),
      // A type that users cannot import still shapes their programs. The other entry points lean
      // on the main one, whose report has all of those.
      includeForgottenExports: path === '.',
    },
    messages: {
      compilerMessageReporting: { default: { logLevel: 'error' } },
      extractorMessageReporting: { default: silent },
      tsdocMessageReporting: { default: silent },
    },
  };
  const config = ExtractorConfig.prepare({
    configObject,
    packageJsonFullPath: resolve(root, 'package.json'),
  });
  const localBuild = process.argv.includes('--local');
  const { succeeded } = Extractor.invoke(config, { localBuild, printApiReportDiff: !localBuild });
  if (!succeeded) process.exitCode = 1;
}
