import { checkFunction, checkList, checkOptions, invalidArgument } from '../core/arguments.js';
import { show } from '../core/describe.js';
import { checkFlag } from '../database/check-flag.js';
import type { UntypedGraph } from '../graph.js';
import { checkExtensions, type Extensions, type ExtensionTable } from './extension.js';
import { resolveServerLimits, type ServerLimits } from './limits.js';

/** How a graph is served. */
export interface HandlerOptions<G = UntypedGraph> {
  /** A secret of 16 characters or more, which clients send as `Authorization: Bearer …`. */
  readonly token?: string | undefined;
  /** Makes the database refuse every write, also those of Cypher and of extensions. */
  readonly readOnly?: boolean | undefined;
  /** The names that the Host header may have, besides those of loopback. */
  readonly hosts?: readonly string[] | undefined;
  /** What links begin with behind a proxy, such as `https://example.com`. Its host is allowed. */
  readonly origin?: string | undefined;
  /** The path that it is mounted at, such as `/graph`. */
  readonly basePath?: string | undefined;
  /** Your own methods, served under `ext`. */
  readonly extensions?: Extensions<G> | undefined;
  /** Those that are left out keep their defaults. */
  readonly limits?: Partial<ServerLimits> | undefined;
  /** Is given each error whose details are kept from the client. `console.error` by default. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly token: string | undefined;
  readonly readOnly: boolean;
  readonly hosts: ReadonlySet<string>;
  readonly origin: string | undefined;
  /** With no slash at its end. */
  readonly basePath: string;
  readonly extensions: ExtensionTable;
  readonly limits: ServerLimits;
  readonly onError: (error: unknown) => void;
}

const OPTIONS = [
  'token',
  'readOnly',
  'hosts',
  'origin',
  'basePath',
  'extensions',
  'limits',
  'onError',
] satisfies (keyof HandlerOptions)[];

export function settingsOf<G>(options: HandlerOptions<G> = {}): Settings {
  checkOptions(options, OPTIONS, 'createHandler()');
  const { token, basePath = '', onError = console.error } = options;
  if (token !== undefined && !(typeof token === 'string' && /^[!-~]{16,}$/.test(token))) {
    throw invalidArgument('The token must be 16 or more ASCII characters, with no spaces.');
  }
  if (typeof basePath !== 'string' || !/^(\/[\w~-][\w.~-]*)*\/?$/.test(basePath)) {
    throw invalidArgument(`basePath must be a path such as /graph, not ${show(basePath)}.`);
  }
  checkFunction(onError, 'onError');
  const origin = options.origin === undefined ? undefined : checkOrigin(options.origin);
  const hosts = checkList(options.hosts ?? [], 'hosts').map(checkHost);
  return {
    token,
    readOnly: checkFlag(options.readOnly, 'readOnly') ?? false,
    hosts: new Set(origin ? [...hosts, origin.hostname] : hosts),
    origin: origin?.origin,
    basePath: basePath.replace(/\/$/, ''),
    extensions: checkExtensions(options.extensions),
    limits: resolveServerLimits(options.limits),
    onError,
  };
}

function checkHost(host: string): string {
  const plain = typeof host === 'string' && /^([\p{L}\d_.-]+|\[[\da-f:.]+\])$/iu.test(host);
  if (plain && URL.canParse(`http://${host}`)) return new URL(`http://${host}`).hostname;
  throw invalidArgument(`A host must be a name with no scheme or port, not ${show(host)}.`);
}

function checkOrigin(origin: string): URL {
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) {
    checkHost(url.hostname);
    return url;
  }
  throw invalidArgument('The origin must be a URL with no path, such as https://example.com.');
}
