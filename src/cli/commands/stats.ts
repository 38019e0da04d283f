import type { Command } from 'commander';
import { counted, figure } from '../../shell/text/safe-text.js';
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
  const { nodes, relationships, labels, unlabelled, types } = census;
  const width = figure(Math.max(nodes, relationships)).length;
  const line = ([name, count]: [string, number]): string =>
    `  ${figure(count).padStart(width)}  ${name}`;
  session.report(
    { ...census, labels: Object.fromEntries(labels), types: Object.fromEntries(types) },
    [
      counted(nodes, 'node'),
      ...Array.from(labels, line),
      ...(unlabelled > 0 ? [line(['(no label)', unlabelled])] : []),
      counted(relationships, 'relationship'),
      ...Array.from(types, line),
    ],
  );
}
