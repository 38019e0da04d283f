import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { messageOf } from '../core/describe.js';
import { CypherError, ImportError, KithgraphError } from '../core/errors.js';
import { hidePasswords } from '../shell/text/safe-text.js';
import type { Session } from './session.js';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** The end of a message that shows a line of Cypher with a caret under it. */
const POINTS_AT_QUERY = /\nLine \d+, column \d+:\n.*\n +\^/;

/** Says in one message why a command failed, and gives the exit code. */
export function reportFailure(error: unknown, session: Session): number {
  if (error instanceof CommanderError && /help|version/.test(error.code)) {
    return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  }
  if (isClosedPipe(error)) return EXIT.done;
  const { code, message, status } = explain(error, session);
  if (session.options.json) {
    const { file, line, column } = placeOf(error);
    const place = { file: file && hidePasswords(file), line, column };
    session.report(
      { error: { code, message: hidePasswords(message), ...place } },
      [],
      process.stderr,
    );
  } else if (POINTS_AT_QUERY.test(message)) session.tell(...message.split('\n'));
  else session.tell(message);
  return status;
}

function placeOf(
  error: unknown,
): Partial<Pick<ImportError, 'file' | 'line'>> & { column?: unknown } {
  return error instanceof ImportError || error instanceof CypherError ? error : {};
}

export function isClosedPipe(error: unknown): boolean {
  const original =
    error instanceof KithgraphError && error.code === 'WRITE_FAILED' ? error.cause : error;
  return original instanceof Error && 'code' in original && original.code === 'EPIPE';
}

function explain(
  error: unknown,
  session: Session,
): { code: string; message: string; status: number } {
  if (error instanceof CommanderError) {
    const said = error.message
      .replace(/^error: /, '')
      .replaceAll('\n', ' ')
      .replace(/\.$/, '');
    return { code: 'INVALID_ARGUMENT', message: `${said}. See --help.`, status: EXIT.usage };
  }
  const code = error instanceof KithgraphError ? error.code : 'UNEXPECTED';
  if (code === 'CANCELLED' && session.stoppedBy !== undefined) {
    const message = 'Stopped. What was under way is rolled back.';
    return { code, message, status: 128 + constants.signals[session.stoppedBy] };
  }
  const status = code === 'INVALID_ARGUMENT' ? EXIT.usage : EXIT.failed;
  return { code, message: inCommandTerms(messageOf(error)), status };
}

/** The library's advice names calls and options, which have other names here. */
function inCommandTerms(message: string): string {
  const limit = /\blimits\.(\w+)/.exec(message)?.[1];
  return (
    message.replace('Run graph.migrate().', 'Run kithgraph import, or kithgraph migrate.') +
    (limit === undefined ? '' : ` It is set by --limit ${limit}=N.`)
  );
}
