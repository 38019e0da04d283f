import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isPlainObject, messageOf } from '../core/describe.js';
import { KithgraphError, ModelError } from '../core/errors.js';
import { ownRecord } from '../model/class-record.js';
import type { Declaration } from '../model/declaration.js';
import { declarationsOf } from '../model/declarations-of.js';
import { gatherModels } from '../model/gather-models.js';
import type { Class } from '../model/options.js';
import type { Extensions } from '../server/extension.js';
import type { ShellCommand } from '../shell/extension.js';
import type { Migrations } from '../store/schema/data-migrations.js';

type Exports = Record<string, unknown>;

let readsTypeScript = false;

/** What the models declare that a module exports, singly or in arrays. */
export async function loadDeclarations(file: string): Promise<Declaration[]> {
  const classes = Object.values(await load(file))
    .flat()
    .filter(isModelClass);
  if (classes.length === 0) {
    throw new ModelError(
      `${file} exports no class with @Node() or @Relationship(). If it seems to, it imports ` +
        "another copy of kithgraph: run the project's own, as npx kithgraph does.",
    );
  }
  return [...gatherModels(classes)].flatMap(declarationsOf);
}

export async function loadCommands(file: string): Promise<Record<string, ShellCommand>> {
  const { commands } = await load(file);
  // The shell checks each of them.
  if (isPlainObject(commands)) return commands as Record<string, ShellCommand>;
  throw new ModelError(`${file} must export "commands", an object of commands by name.`);
}

export async function loadMigrations(file: string): Promise<Migrations> {
  const { migrations } = await load(file);
  // migrate() checks each of them.
  if (isPlainObject(migrations)) return migrations as Migrations;
  throw new ModelError(`${file} must export "migrations", an object of functions by name.`);
}

export async function loadExtensions(file: string): Promise<Extensions> {
  const { extensions } = await load(file);
  // The server checks each of them.
  if (isPlainObject(extensions)) return extensions as Extensions;
  throw new ModelError(`${file} must export "extensions", an object of extensions by name.`);
}

function isModelClass(value: unknown): value is Class {
  // Any function can be looked up, and only a class is found.
  return typeof value === 'function' && ownRecord(value as Class)?.model !== undefined;
}

/** The exports of a module. Those of CommonJS lie inside its default export. */
async function load(file: string): Promise<Exports> {
  const path = resolve(file);
  if (!existsSync(path)) throw new ModelError(`${file} does not exist.`);
  try {
    if (/\.[cm]?tsx?$/.test(path)) await readTypeScript(path);
    const exports = (await import(pathToFileURL(path).href)) as Exports;
    return { ...(isPlainObject(exports.default) && exports.default), ...exports };
  } catch (cause) {
    if (cause instanceof KithgraphError) throw cause;
    const said = messageOf(cause).replace(/\s*\n\s*/g, ' ');
    throw new ModelError(`${file} cannot be loaded: ${said}`, { cause });
  }
}

/** Node's own stripping of types does not take decorators. */
async function readTypeScript(path: string): Promise<void> {
  if (readsTypeScript) return;
  const require = createRequire(path);
  let tsx: string;
  try {
    tsx = require.resolve('tsx');
  } catch (cause) {
    const advice = 'Run npm install --save-dev tsx, or name the compiled JavaScript file.';
    throw new ModelError(`A TypeScript file is loaded through tsx. ${advice}`, { cause });
  }
  try {
    // For a CommonJS project, tsx would compile a second copy of any package not yet required.
    require('kithgraph');
  } catch {
    // The file may find it by a path of its tsconfig.json, and will say so itself if it cannot.
  }
  await import(pathToFileURL(tsx).href);
  readsTypeScript = true;
}
