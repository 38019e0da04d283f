import { Hono } from 'hono';
import { etag } from 'hono/etag';
import { Field, parseBody } from '../api/fields.js';
import type { Exchange } from '../exchange.js';
import { pastLimit } from '../http-error.js';
import { ok, toResponse } from '../reply.js';
import { asset, ASSETS } from './assets.js';
import { CALLS } from './calls.js';

const BODY_LEVELS = 4;

/** The page at the root, its files, and the calls that it makes. */
export function explorerRoutes(): Hono<{ Bindings: Exchange }> {
  const app = new Hono<{ Bindings: Exchange }>();
  // Other clients ask the same URL for the links of the REST API.
  app.get('/', ({ req }, next) =>
    req.header('accept')?.includes('text/html') ? asset('index.html') : next(),
  );
  // The keys of an object literal are just those of its type.
  for (const name of Object.keys(ASSETS) as (keyof typeof ASSETS)[]) {
    app.get(`/explorer/assets/${name}`, etag(), () => asset(name));
  }
  for (const [name, call] of Object.entries(CALLS)) {
    app.post(`/explorer/api/${name}`, async ({ env }) => {
      const result = await call(new Field(parseBody(env.body, BODY_LEVELS)), env);
      const [body, { limits }] = [JSON.stringify(result), env.settings];
      if (Buffer.byteLength(body) > limits.answerBytes) throw pastLimit(limits, 'answerBytes');
      return toResponse(ok(body));
    });
  }
  return app;
}
