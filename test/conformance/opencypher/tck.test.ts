import { CypherError } from 'kithgraph';
import { expect, test } from 'vitest';
import { sharedGraph } from '../../support/shared-graph.js';
import { isKnownGap } from './known-gaps.js';
import { play } from './play.js';
import { readFeatures, type Scenario } from './scenarios.js';

/** `TCK=clauses/merge` runs only the features whose path matches. */
const features = readFeatures(new RegExp(process.env.TCK ?? '')).filter(
  ({ scenarios }) => scenarios.length > 0,
);
const emptyGraph = sharedGraph();

/** `passes`, `is refused`, or else what went wrong. */
async function outcomeOf(scenario: Scenario): Promise<string> {
  try {
    await play(scenario, await emptyGraph());
    return 'passes';
  } catch (error) {
    if (error instanceof CypherError && error.detail === 'Unsupported') return 'is refused';
    return error instanceof CypherError ? `${error.kind} ${error.detail}: ${error}` : String(error);
  }
}

test.each(features)('$path', async ({ path, scenarios }) => {
  const surprises: string[] = [];
  for (const scenario of scenarios) {
    const gap = isKnownGap(path, scenario.id);
    const outcome = await outcomeOf(scenario);
    if (outcome === (gap ? 'is refused' : 'passes')) continue;
    surprises.push(`${scenario.id} ${scenario.title}: ${outcome}`);
  }
  if (surprises.length > 0) expect.fail(surprises.join('\n'));
});
