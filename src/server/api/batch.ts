import type { ExactJson } from '../../bulk/jsonl/exact-json.js';
import { below } from '../exchange.js';
import { errorShape, failureReply } from '../failure.js';
import { badRequest, HttpError, pastLimit } from '../http-error.js';
import { ok, type Reply } from '../reply.js';
import { Field } from './fields.js';
import { DATA, type Call, type Dispatch, type Operation } from './operation.js';
import { ANYTHING, FLAG, INTEGER, LINK, listOf, objectOf, TEXT } from './schemas.js';

interface BatchJob {
  readonly method: string;
  readonly to: string;
  readonly body: ExactJson | undefined;
  readonly id: number | undefined;
}

const JOB = objectOf({ method: TEXT, to: TEXT }, { body: ANYTHING, id: INTEGER });
const OUTCOME = objectOf(
  { from: TEXT },
  { id: INTEGER, location: LINK, body: ANYTHING, status: INTEGER, message: TEXT },
);

/** Rolls the batch back, and carries its answer out of the transaction. */
class JobFailure extends Error {
  constructor(readonly reply: Reply) {
    super('A job of the batch failed.');
  }
}

export function batch(dispatch: Dispatch): Operation {
  return {
    method: 'POST',
    path: `${DATA}/batch`,
    name: 'runBatch',
    summary: 'Run requests in order, in one transaction',
    transaction: 'own',
    headers: { 'X-Stream': FLAG },
    body: listOf(JOB),
    answers: {
      200: ['An outcome for each job. With X-Stream, the last may be a failure', listOf(OUTCOME)],
      500: 'A job failed, and all are rolled back',
    },
    async run(call) {
      const { exchange } = call;
      const jobs = jobsOf(call);
      const run = (): Promise<Reply> => runJobs(jobs, call, dispatch);
      try {
        return await (exchange.settings.readOnly ? exchange.reading(run) : exchange.writing(run));
      } catch (error) {
        if (error instanceof JobFailure) return error.reply;
        throw error;
      }
    },
  };
}

function jobsOf({ body, inBatch, exchange: { settings } }: Call): BatchJob[] {
  if (inBatch) throw badRequest('A batch cannot hold another.');
  const jobs = new Field(body()).list();
  if (jobs.length > settings.limits.batchJobs) throw pastLimit(settings.limits, 'batchJobs');
  return jobs.map((job, at) => {
    const field = new Field(job.value, `jobs[${at}]`).fields(JOB);
    const method = field('method').text().toUpperCase();
    const id = field('id').given?.integer();
    return { method, to: field('to').text(), body: field('body').value, id };
  });
}

async function runJobs(jobs: readonly BatchJob[], call: Call, dispatch: Dispatch): Promise<Reply> {
  const { exchange, shapes } = call;
  const { limits, basePath } = exchange.settings;
  const streams = exchange.request.headers.get('x-stream')?.toLowerCase() === 'true';
  const locations = new Locations(call);
  let outcomes = '';
  for (const [at, { method, id, ...job }] of jobs.entries()) {
    exchange.throwIfStopped();
    const from = locations.inText(job.to);
    const body = job.body === undefined ? undefined : locations.inJson(job.body);
    const target = { ...targetOf(from, basePath), method, body: () => body, inBatch: true };
    const reply = await dispatch(exchange, target).catch((error: unknown) => {
      exchange.throwIfStopped();
      return failureReply(error, exchange);
    });
    const { status, headers: { location } = {} } = reply;
    const message = status < 300 ? undefined : `Job ${at} gave ${status}: ${reply.body}`;
    if (message !== undefined && !streams) throw new JobFailure(failure(message));
    const head = JSON.stringify({ id, from, location, ...(streams && { status, message }) });
    outcomes += at === 0 ? '' : ',';
    outcomes += reply.body === undefined ? head : `${head.slice(0, -1)},"body":${reply.body}}`;
    if (outcomes.length > limits.answerBytes) throw pastLimit(limits, 'answerBytes');
    if (message !== undefined) throw new JobFailure(ok(`[${outcomes}]`));
    if (id !== undefined && location !== undefined) locations.set(id, location);
  }
  return shapes.checked(ok(`[${outcomes}]`));
}

function failure(message: string): Reply {
  const error = new HttpError(500, 'BATCH_FAILED', `The batch is rolled back. ${message}`);
  return { status: error.status, body: JSON.stringify(errorShape(error)) };
}

/** Only the path and the query count. A job never leaves this server, whatever host it names. */
function targetOf(to: string, basePath: string): { path: string; query: URLSearchParams } {
  const [, path = '', query] = /^(?:https?:\/\/[^/?]*)?\/?([^?]*)(?:\?(.*))?$/is.exec(to) ?? [];
  const inner = below(basePath + DATA, `/${path}`);
  return { path: DATA + below(DATA, inner), query: new URLSearchParams(query) };
}

/** Puts the `Location` of job N in the place of `{N}`. */
class Locations extends Map<number, string> {
  readonly #call: Call;
  #added = 0;

  constructor(call: Call) {
    super();
    this.#call = call;
  }

  inText(text: string): string {
    const { limits } = this.#call.exchange.settings;
    return text.replace(/\{(-?\d+)\}/g, (mark, id: string) => {
      const location = this.get(Number(id)) ?? mark;
      // A short mark may stand for a long URL, so a small batch could fill the memory.
      this.#added += location.length - mark.length;
      if (this.#added > limits.bodyBytes) throw pastLimit(limits, 'bodyBytes');
      return location;
    });
  }

  inJson(json: ExactJson): ExactJson {
    if (typeof json === 'string') return this.inText(json);
    if (Array.isArray(json)) return json.map((item) => this.inJson(item));
    if (!(json instanceof Map)) return json;
    return new Map(Array.from(json, ([key, item]) => [this.inText(key), this.inJson(item)]));
  }
}
