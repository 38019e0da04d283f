import { join, parse } from 'node:path';
import ts from 'typescript';
import { ROOT } from './programs.js';

/** Checks only the files asked about, against the source, so that each costs little. */
export function typeChecker(
  files: readonly string[],
  options: ts.CompilerOptions = {},
): (file: string) => string {
  const config: unknown = { extends: './tsconfig.json', include: [], files: ['index.ts'] };
  const base = ts.parseJsonConfigFileContent(config, ts.sys, ROOT, {}, join(ROOT, 'check.json'));
  const settings = { ...base.options, rootDir: parse(ROOT).root, declaration: false, ...options };
  const host = ts.createCompilerHost(settings);
  const program = ts.createProgram(files, settings, host);
  return (file) => {
    const source = program.getSourceFile(file);
    if (source === undefined) throw new Error(`${file} does not exist.`);
    const faults = [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ];
    return ts.formatDiagnostics(faults, host);
  };
}
