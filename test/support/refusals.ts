import { KithgraphError } from 'kithgraph';
import { expect } from 'vitest';

/** Expects a call to fail with this code and with `text` in its message, and gives the error. */
export async function refused<E extends KithgraphError = KithgraphError>(
  call: Promise<unknown> | (() => unknown),
  code: string,
  text: string | RegExp = '',
): Promise<E> {
  const error: unknown = await (async () => (typeof call === 'function' ? call() : call))().then(
    () => expect.unreachable(`The call should have failed with ${code}.`),
    (thrown: unknown) => thrown,
  );
  if (!(error instanceof KithgraphError)) throw error;
  expect({ code: error.code, message: error.message }).toEqual({
    code,
    message: typeof text === 'string' ? expect.stringContaining(text) : expect.stringMatching(text),
  });
  return error as E;
}
