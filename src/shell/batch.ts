import { invalidArgument } from '../core/arguments.js';
import { messageOf } from '../core/describe.js';
import { TransactionError } from '../core/errors.js';
import type { Shell } from './shell.js';
import { checkLength } from './syntax/reader.js';

/** Text to run with no prompt. */
export interface Script {
  readonly text: Iterable<string> | AsyncIterable<string>;
  /** With a name, an error says in which line its command began. */
  readonly name?: string | undefined;
}

/** Runs lines as they come, and throws at the first failure. The end of the text ends Cypher too. */
export async function runBatch(shell: Shell, script: Script, signal: AbortSignal): Promise<void> {
  const reader = shell.reader();
  let [number, began] = [0, 0];
  try {
    for await (const line of linesOf(script.text, shell.graph.store.limits.queryLength)) {
      number++;
      if (!reader.waitingFor) began = number;
      await shell.run(reader.read(line), signal);
      if (shell.ended) break;
      if (!reader.waitingFor) began = number + 1;
    }
    await shell.run(reader.end(), signal);
    await shell.out.flush();
  } catch (thrown) {
    await shell.close();
    const error = thrown instanceof Error ? thrown : invalidArgument(messageOf(thrown));
    if (shell.variables.get('STACKTRACES') === 'true') shell.err.text(`${error.stack}\n`);
    // A DOMException's message has no setter.
    const value = `${script.name}, line ${Math.max(began, 1)}: ${error.message}`;
    throw script.name ? Object.defineProperty(error, 'message', { value }) : error;
  }
  if (await shell.close()) {
    const message = 'The commands ended inside a transaction, which is rolled back. Add commit.';
    throw new TransactionError('INVALID_TRANSACTION', message);
  }
}

async function* linesOf(text: Script['text'], longest: number): AsyncGenerator<string> {
  let held = '';
  let afterReturn = false;
  for await (const piece of text) {
    if (piece === '') continue;
    // A CRLF may be cut in two.
    const lines = (afterReturn ? piece.replace(/^\n/, '') : piece).split(/\r\n?|\n/);
    afterReturn = piece.endsWith('\r');
    const last = lines.pop() ?? '';
    for (const line of lines) {
      yield held + line;
      held = '';
    }
    checkLength((held += last).length, longest);
  }
  if (held !== '') yield held;
}
