import { KithgraphError } from '../core/errors.js';
import type { ServerLimits } from './limits.js';

/** A refusal that the client may read in full. */
export class HttpError extends KithgraphError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    readonly headers?: Readonly<Record<string, string>>,
  ) {
    super(code, message);
  }
}

export function badRequest(message: string): HttpError {
  return new HttpError(400, 'INVALID_ARGUMENT', message);
}

export function missing(message: string): HttpError {
  return new HttpError(404, 'NOT_FOUND', message);
}

export function readOnly(): HttpError {
  return new HttpError(403, 'READ_ONLY', 'This request may only read, and it tried to write.');
}

const PAST_LIMIT: Record<keyof ServerLimits, readonly [number, (most: number) => string]> = {
  bodyBytes: [413, (most) => `The body is larger than ${most} bytes. Send it in parts`],
  answerBytes: [400, (most) => `The answer would be larger than ${most} bytes. Ask for less`],
  results: [400, (most) => `The answer would hold more than ${most} results. Ask for pages`],
  batchJobs: [413, (most) => `The batch has more than ${most} jobs. Send it in parts`],
  depth: [400, (most) => `The search would go deeper than ${most}. Give a smaller max_depth`],
  requestMs: [504, (most) => `The request took more than ${most} ms, and is undone. Narrow it`],
  pagedTraversals: [429, (most) => `${most} paged traversals are open. Finish or delete one`],
  pagedIds: [429, (most) => `Paged traversals would hold more than ${most} ids. Narrow this one`],
  leaseSeconds: [400, (most) => `A lease lasts at most ${most} seconds. Ask for a shorter one`],
};

export function pastLimit(limits: ServerLimits, name: keyof ServerLimits): HttpError {
  const [status, say] = PAST_LIMIT[name];
  const message = `${say(limits[name])}, or raise the server's limit ${name}.`;
  return new HttpError(status, 'LIMIT_EXCEEDED', message);
}

/** For `catch()`, where a route has a status of its own for errors with some codes. */
export function withStatus(status: number, ...codes: string[]): (error: unknown) => never {
  return (error) => {
    const applies = error instanceof KithgraphError && codes.includes(error.code);
    throw applies ? new HttpError(status, error.code, error.message) : error;
  };
}
