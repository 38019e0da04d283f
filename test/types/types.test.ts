import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/programs.js';
import { typeChecker } from '../support/type-check.js';

// The cases are compiled and never run. A line under @ts-expect-error fails if it compiles.
const folder = join(ROOT, 'test/types/cases');
const cases = readdirSync(folder);

let check: (file: string) => string;
beforeAll(() => {
  check = typeChecker(cases.map((name) => join(folder, name)));
});

test.each(cases)('the types hold in %s', (name) => {
  expect(check(join(folder, name))).toBe('');
});
