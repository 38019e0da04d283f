import type { Calls } from '../wire.js';
import { part } from './dom.js';
import { Setting } from './setting.js';

/** Relative to the script, so that it holds wherever the server is mounted. */
const ROUTES = new URL('../api/', import.meta.url);
const kept = new Setting('sessionStorage', `token ${ROUTES.pathname}`);

let asking: Promise<boolean> | undefined;

/** Calls one of the explorer's routes. A failure is an Error with a message fit to show. */
export async function call<Name extends keyof Calls>(
  route: Name,
  body: Calls[Name][0],
  signal: AbortSignal,
): Promise<Calls[Name][1]> {
  for (;;) {
    const token = kept.value;
    const headers = new Headers({ 'content-type': 'application/json' });
    if (token !== null) headers.set('authorization', `Bearer ${token}`);
    const request = { method: 'POST', headers, body: JSON.stringify(body), signal };
    const response = await fetch(new URL(route, ROUTES), request).catch((cause: unknown) => {
      throw new Error('The server does not answer. Is it still running?', { cause });
    });
    // The routes are compiled against the same types.
    if (response.ok) return (await response.json()) as Calls[Name][1];
    const again = response.status === 401 && (await (asking ??= askForToken(token !== null)));
    if (!again) throw new Error(await messageOf(response));
  }
}

async function messageOf(response: Response): Promise<string> {
  const body: unknown = await response.json().catch(() => null);
  const message = typeof body === 'object' && body !== null && 'message' in body && body.message;
  return typeof message === 'string' ? message : `The server answered ${response.status}.`;
}

/** Says whether one was given. It is kept for this tab alone, and never put in a URL. */
async function askForToken(refused: boolean): Promise<boolean> {
  const [dialog, input] = [part('dialog', 'token-dialog'), part('input', 'token')];
  part('p', 'token-refused').hidden = !refused;
  dialog.returnValue = '';
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener('close', closed, { once: true }));
  const given = dialog.returnValue === 'given';
  if (given) kept.value = input.value.trim();
  input.value = '';
  asking = undefined;
  return given;
}
