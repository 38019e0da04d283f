import { checkName, checkOptions, invalidArgument } from '../../src/core/arguments.js';
import type { BulkNodeOptions } from './types.js';

/** Finishes a sentence about a property. */
export const KEY_WITHOUT_VALUE = 'is part of the key, so it needs a value';

const OPTIONS = ['key'];

/** The properties that `load.node()` gets or creates by, if any. */
export function keyNames(options: BulkNodeOptions | undefined): readonly string[] | undefined {
  checkOptions(options, OPTIONS, 'load.node()');
  const key = options?.key;
  if (key === undefined) return undefined;
  const names: readonly string[] = Array.isArray(key) ? key : [key];
  if (names.length === 0) throw invalidArgument('The key of load.node() names no property.');
  return Array.from(names, (name) => checkName(name, 'The key of load.node()'));
}
