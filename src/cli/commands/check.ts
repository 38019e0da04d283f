import type { Command } from 'commander';
import { counted } from '../../shell/text/safe-text.js';
import type { Session } from '../session.js';

const HELP = `
It only reads, and exits with 1 if it finds a problem.

Examples:
  kithgraph check
  kithgraph check --json | jq '.problems[].rows.ids'`;

export function addCheck(program: Command, session: Session): void {
  program
    .command('check')
    .description('verify that the stored graph is whole')
    .addHelpText('after', HELP)
    .action(() => printCheck(session));
}

async function printCheck(session: Session): Promise<void> {
  const report = await session.withGraph((graph) => graph.check({ signal: session.signal }));
  const { ok, problems } = report;
  session.failed = !ok;
  session.report(report, [
    ...problems.map(({ invariant, message }) => `${invariant}: ${message}`),
    ok ? 'The graph is whole.' : `Found ${counted(problems.length, 'problem')}.`,
  ]);
}
