import { trailParts } from '../commands/cd.js';
import type { Shell } from '../shell.js';
import type { Part } from '../text/output.js';
import { DEFAULT_PROMPT } from '../variables.js';

/** A lock or a lost connection must not keep the prompt away. */
const PATIENCE_MS = 2000;

/** PS1, filled in. */
export async function promptOf(shell: Shell): Promise<string> {
  const { out, transactions, variables } = shell;
  const template = variables.get('PS1') ?? DEFAULT_PROMPT;
  const trail = /\\w/i.test(template) ? await placesOf(shell, template.includes('\\w')) : [];
  const { readOnly, depth } = transactions;
  const state = `${readOnly ? '[readonly]' : ''}${depth > 0 ? `[tx${depth > 1 ? depth : ''}]` : ''}`;
  const fillings: Record<string, readonly Part[]> = {
    '\\w': trail,
    '\\W': trail.slice(-1),
    '\\s': state ? [{ text: state, style: 'strong' }] : [],
  };
  const pieces = template.split(/(\\[wWs])/);
  return out.paint(...pieces.flatMap((piece, at) => (at % 2 ? (fillings[piece] ?? []) : piece)));
}

async function placesOf(shell: Shell, all: boolean): Promise<Part[]> {
  const { here } = shell;
  if (!here) return ['/'];
  let parts: Part[] = [here.kind === 'node' ? `(${here.id})` : `[${here.id}]`];
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const read = async (): Promise<void> => {
    parts = await trailParts(shell.context(signal), all ? Infinity : 1);
  };
  // The next command meets the same fault, and reports it.
  await shell.transactions.run(read, signal).catch(() => undefined);
  return parts;
}
