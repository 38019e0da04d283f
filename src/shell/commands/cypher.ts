import { invalidArgument } from '../../core/arguments.js';
import type { QueryResult } from '../../cypher/run/result.js';
import type { Command, Context } from '../command.js';
import { current } from '../place.js';
import { figure } from '../text/safe-text.js';
import { changeLines, tableLines } from '../text/table.js';

const PREFIX = /^(?:cypher\s+(?:\d+\.\d+\s+)?)?(profile\s+)?/i;

/** Only its manual. The reader tells a statement from a command by its first word. */
export const cypher: Command = {
  summary: 'run Cypher: type a statement, and end it with ;',
  usage: 'STATEMENT;',
  description: `The word cypher may be left out, and a statement may take many lines. $self, or {self}, is
the current node or relationship. EXPLAIN before a statement shows its plan. PROFILE runs it, and
then shows its plan and its time.`,
  examples: ['MATCH (p:Person) RETURN p.name;', 'START me=node({self}) MATCH me-->it RETURN it;'],
  run() {
    throw invalidArgument('Type the statement with no quotes around its first word.');
  },
};

/** @param enclose Runs the statement in its transaction, so that results come after the commit. */
export async function runCypher(
  given: string,
  context: Context,
  enclose: (work: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const { graph, out, signal } = context;
  const [prefix = '', profile] = PREFIX.exec(given) ?? [];
  const text = given.slice(prefix.length);
  const { checked, writes } = (await graph.cypher()).prepare(text);
  const options = { signal, integers: 'bigint' } as const;
  const results: QueryResult[] = [];
  let milliseconds = 0;
  await enclose(async () => {
    const parameters = [...checked.parameters].includes('self') && { self: await current(context) };
    if (profile) results.push(await graph.query(`EXPLAIN ${text}`, parameters || {}, options));
    const began = performance.now();
    results.unshift(await graph.query(text, parameters || {}, options));
    milliseconds = performance.now() - began;
  });
  for (const result of results) {
    let heading = result.columns.length > 0;
    for (const line of [...(heading ? tableLines(result) : []), ...changeLines(result)]) {
      out.line(heading ? { text: line.slice(0, -1), style: 'strong' } : line.slice(0, -1));
      heading = false;
      // What is committed is not undone by Ctrl-C, so only the rest of a read may be cut short.
      if (!writes) await out.pace(signal);
    }
  }
  if (profile) out.line(`${figure(milliseconds)} ms`);
}
