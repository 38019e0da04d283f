import { expect, test } from 'vitest';
import { Account, namesIn, sharedBank } from '../../support/bank.js';
import { connectBare, statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

// Real standbys are in test/cluster.
const openBank = sharedBank();

test('with no replicas, onReplica() runs its function as it is, and sends nothing more', async () => {
  const graph = await openBank({ replicas: [] });
  const work = async () => {
    await graph.repository(Account).where({ name: 'ada' }).deleteAll();
    await graph.transaction(() => graph.repository(Account).create({ name: 'ada' }));
    return namesIn(graph);
  };
  const plain = await statementsOf(graph, work);
  expect(await statementsOf(graph, () => graph.onReplica(work))).toEqual(plain);
  expect(await graph.onReplica(work)).toEqual(['ada']);
  const oops = new Error('oops');
  await expect(graph.onReplica(() => Promise.reject(oops))).rejects.toBe(oops);
  await refused(graph.onReplica('work' as never), 'INVALID_ARGUMENT', 'needs a function');
});

test.each([
  ['postgres://127.0.0.1/app', 'INVALID_ARGUMENT', 'must be an array'],
  [['memory:'], 'INVALID_URL', 'replicas'],
  [[undefined], 'INVALID_URL', 'replicas'],
  [['postgres://app:sesame#1@127.0.0.1/app'], 'INVALID_URL', 'Percent-encode'],
])('the replicas %j are refused', async (replicas, code, text) => {
  const { message } = await refused(connectBare({ replicas } as never), code, text);
  expect(message).not.toContain('sesame');
});
