import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP, isIPv4 } from 'node:net';
import { quote } from '../core/describe.js';
import type { Exchange } from './exchange.js';
import { HttpError } from './http-error.js';

/** What a browser loads before it can be given the token, and the probe. None holds data. */
export const PUBLIC_PATH = /^\/($|health$|explorer\/assets\/)/;

/** Throws unless the request may be answered. */
export function checkAccess(exchange: Exchange): void {
  const { request, path, settings } = exchange;
  checkHost(exchange);
  const reads = request.method === 'GET' || request.method === 'HEAD';
  // A link on another site may lead to the page, and that site sees nothing of it.
  const followsLink = reads && path === '/' && request.headers.get('sec-fetch-dest') === 'document';
  if (!followsLink) checkOrigin(exchange);
  if (settings.token === undefined || (reads && PUBLIC_PATH.test(path))) return;
  if (timingSafeEqual(digest(tokenOf(request)), digest(settings.token))) return;
  const message = 'This server needs its token, in the header Authorization: Bearer TOKEN.';
  throw new HttpError(401, 'UNAUTHORIZED', message, { 'www-authenticate': 'Bearer' });
}

/** Takes a name or an address, that of IPv6 with or without brackets. */
export function isLoopback(host: string): boolean {
  return /^(localhost|::1|\[::1\])$/.test(host) || (host.startsWith('127.') && isIPv4(host));
}

/** A site can point a name of its own at this machine, and its pages then share our origin. */
function checkHost({ url, request, settings }: Exchange): void {
  const allows = (name: string): boolean =>
    isLoopback(name) ||
    settings.hosts.has(name) ||
    (settings.token !== undefined && isIP(name.replace(/^\[|\]$/g, '')) !== 0);
  // Some servers build the URL from a name of their own, whatever the header says.
  const header = request.headers.get('host')?.replace(/:\d*$/, '').toLowerCase();
  const refused = [url.hostname, header ?? url.hostname].find((name) => !allows(name));
  if (refused === undefined) return;
  const advice = 'Allow it with --allow-host, or the option hosts.';
  throw new HttpError(403, 'FORBIDDEN', `The host ${quote(refused)} is not served. ${advice}`);
}

/** A browser sends no Origin for an image or a script, but does say whose page asked. */
function checkOrigin({ url, request: { headers }, settings }: Exchange): void {
  const origin = headers.get('origin');
  const site = headers.get('sec-fetch-site') ?? 'none';
  // Behind a proxy that ends TLS, the page's scheme is not the request's.
  const own = [null, settings.origin, url.origin, `https://${url.host}`].includes(origin);
  if (own && (site === 'none' || site === 'same-origin')) return;
  throw new HttpError(403, 'FORBIDDEN', 'A page from another origin may not call this server.');
}

/** Older clients know only Basic, and send the token as the password of any user. */
function tokenOf({ headers }: Request): string {
  const [, scheme = '', text = ''] =
    /^(\w+) +(\S+)$/.exec(headers.get('authorization') ?? '') ?? [];
  if (/^bearer$/i.test(scheme)) return text;
  const pair = /^basic$/i.test(scheme) ? Buffer.from(text, 'base64').toString() : '';
  return pair.slice(pair.indexOf(':') + 1);
}

/** Digests are equal in length, so the time of comparing them tells nothing. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
