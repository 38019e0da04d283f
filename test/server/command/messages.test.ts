import { expect, test } from 'vitest';
import manifest from '../../../package.json' with { type: 'json' };
import { progressLine } from '../../../src/cli/progress-bar.js';
import { hidePasswords } from '../../../src/shell/text/safe-text.js';
import { kithgraph } from '../../support/command.js';
import { newSchemaName, serverUrl } from '../../support/graphs.js';

test('it prints its version, and help with examples', async () => {
  const [version, help] = await Promise.all([
    kithgraph(['--version']),
    kithgraph(['import', '-h']),
  ]);
  expect(version).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});

test('a wrong argument ends with 2, and its password is not repeated', async () => {
  expect(await kithgraph(['postgres://ann:se@cr et@localhost/app', 'stats'])).toEqual({
    status: 2,
    stdout: '',
    stderr: "kithgraph: unknown command 'postgres://ann:***@localhost/app'. See --help.\n",
  });
});

test('a failure ends with 1, and one line of advice in terms of the command', async () => {
  const { status, stderr } = await kithgraph([
    'stats',
    '--url',
    serverUrl,
    '--schema',
    newSchemaName(),
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^kithgraph: .*kithgraph migrate\.\n$/),
  ]);
});

test.each([
  'postgres://localhost/app?password=secret&sslmode=require',
  'postgres://:secret@localhost',
  'postgres://ann:a/secret#@localhost',
  'The name "postgres://ann:secret…" is wrong',
])('the password in %s is hidden', (text) => {
  expect(hidePasswords(text)).not.toContain('secret');
});

test('the progress line has the rate and the time left, and fits any terminal', () => {
  const reading = { activity: 'Importing', rows: 120_000, fraction: 0.25 };
  expect(progressLine(reading, 30, 79)).toBe(
    'Importing [======>                 ] 25%  120,000 rows  4,000/s  1:30 left',
  );
  for (const width of [10, 50, 60]) {
    expect(progressLine(reading, 30, width).length).toBeLessThanOrEqual(width);
  }
});
