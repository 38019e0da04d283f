import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/core/limits.js';
import { ROOT } from '../support/programs.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const found = (text: string, pattern: RegExp) =>
  [...new Set(Array.from(text.matchAll(pattern), (match) => match[1]))].sort();

const page = read('docs/errors.md');

test('the errors page lists every code, and no other', () => {
  const codes = found(read('src/core/errors.ts'), /'([A-Z_]+)'/g);
  expect(found(page, /\| `([A-Z_]+)` +\|/g)).toEqual(codes);
});

test('the errors page lists every adjustable limit', () => {
  expect(found(page, /^\| `([a-z]\w+)` +\|/gm)).toEqual(Object.keys(DEFAULT_LIMITS).sort());
});
