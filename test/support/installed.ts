import * as fs from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT, run } from './programs.js';

export const TSX = join(ROOT, 'node_modules/tsx/dist/cli.mjs');
export const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

/** Copies the checkout as it is now, less what git ignores, so that a build disturbs nothing. */
export async function copyCheckout(target: string): Promise<string> {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const path of (await run('git', listing, { cwd: ROOT })).split('\0')) {
    if (path && fs.existsSync(join(ROOT, path))) fs.cpSync(join(ROOT, path), join(target, path));
  }
  return target;
}

/** Runs `npm pack` on a copy of the checkout, and gives the tarball's path in `folder`. */
export async function pack(folder: string): Promise<string> {
  const cwd = await copyCheckout(join(folder, 'checkout'));
  fs.symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  await run('npm', ['pack', '--pack-destination', folder], { cwd });
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

/** A package at the version range that this checkout is developed with. */
export function asDeveloped(name: keyof typeof manifest.devDependencies): string {
  return `${name}@${manifest.devDependencies[name]}`;
}

/** Makes an application's folder, and runs `npm install` there with these arguments. */
export async function install(folder: string, ...args: string[]): Promise<string> {
  writeJson(join(folder, 'package.json'), { private: true, type: 'module' });
  const flags = ['--prefer-offline', '--engine-strict', '--no-audit', '--no-fund'];
  await run('npm', ['install', ...flags, ...args], { cwd: folder });
  return folder;
}

/** Writes the tsconfig.json of a strict project, and gives its path. */
export function configure(folder: string, options: object = {}): string {
  const base = { target: 'ES2022', lib: ['ES2022'], module: 'NodeNext', types: ['node'] };
  const compilerOptions = { ...base, strict: true, rootDir: '.', outDir: 'out', ...options };
  return writeJson(join(folder, 'tsconfig.json'), { compilerOptions });
}

function writeJson(file: string, value: object): string {
  fs.mkdirSync(join(file, '..'), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(value));
  return file;
}
