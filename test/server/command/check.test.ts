import { expect, test } from 'vitest';
import { kithgraph } from '../../support/command.js';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { psqlOf } from '../../support/projected.js';

test('check ends with 0 for a whole graph, and with 1 and each problem for another', async () => {
  const [whole, damaged] = [await openGraph(), await openGraph()];
  await psqlOf(damaged)(`insert into @node (labels) values ('Person')`);
  const check = (schema: string, ...flags: string[]) =>
    kithgraph(['check', '--url', serverUrl, '--schema', schema, ...flags]);
  const [good, bad, json] = await Promise.all([
    check(whole.schema),
    check(damaged.schema),
    check(damaged.schema, '--json'),
  ]);
  expect(good).toEqual({ status: 0, stdout: 'The graph is whole.\n', stderr: '' });
  expect(bad).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^labels: Some nodes .*: 1\. .*\nFound 1 problem\.\n$/),
    stderr: '',
  });
  expect([json.status, JSON.parse(json.stdout)]).toEqual([1, await damaged.check()]);
});
