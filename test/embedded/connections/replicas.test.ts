import { test } from 'vitest';
import { connectBare } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

test('the embedded database refuses replicas', async () => {
  const replicas = ['postgres://127.0.0.1/app'];
  await refused(connectBare({ replicas }), 'INVALID_ARGUMENT', 'has no replicas');
});
