import type { Exchange } from './exchange.js';
import { badRequest, pastLimit } from './http-error.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads it all before a connection is taken, so that a slow client holds none. */
export async function readBody(exchange: Exchange): Promise<string> {
  const { request, settings } = exchange;
  const { limits } = settings;
  if (Number(request.headers.get('content-length')) > limits.bodyBytes) {
    throw pastLimit(limits, 'bodyBytes');
  }
  const reader: ReadableStreamDefaultReader<Uint8Array> | undefined = request.body?.getReader();
  if (reader === undefined) return '';
  const chunks: Uint8Array[] = [];
  for (let size = 0; ;) {
    const { done, value } = await exchange.unlessStopped(reader.read().catch(brokenOff));
    if (done) break;
    if ((size += value.length) > limits.bodyBytes) throw pastLimit(limits, 'bodyBytes');
    chunks.push(value);
  }
  try {
    return UTF8.decode(Buffer.concat(chunks));
  } catch {
    throw badRequest('The body is not text in UTF-8.');
  }
}

function brokenOff(): never {
  throw badRequest('The body broke off before its end.');
}
