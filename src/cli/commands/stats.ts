import type { Command } from 'commander';
import { censusLines } from '../../shell/text/census.js';
import type { Session } from '../session.js';

const HELP = `
Examples:
  kithgraph stats
  kithgraph stats --json | jq .labels.Person`;

export function addStats(program: Command, session: Session): void {
  program
    .command('stats')
    .description('count the nodes by label, and the relationships by type')
    .addHelpText('after', HELP)
    .action(() => printStats(session));
}

async function printStats(session: Session): Promise<void> {
  const { takeCensus } = await import('../../store/census.js');
  const census = await session.withGraph(({ store }) => takeCensus(store, session.signal));
  const [labels, types] = [Object.fromEntries(census.labels), Object.fromEntries(census.types)];
  session.report({ ...census, labels, types }, censusLines(census));
}
