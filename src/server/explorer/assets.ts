import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { HttpError } from '../http-error.js';

/** The files that the build makes. No other name ever reaches the file system. */
export const ASSETS = {
  'index.html': 'text/html',
  'page.js': 'text/javascript',
  'page.css': 'text/css',
  'icon.svg': 'image/svg+xml',
  'licences.txt': 'text/plain',
};

/** The page may load and call only its own server, and no script can turn text into markup. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

/** Where the build puts the page. It is found from the package, so that the source finds it too. */
function builtFolder(): string {
  const manifest = createRequire(import.meta.url).resolve('kithgraph/package.json');
  return join(dirname(manifest), 'dist/explorer');
}

export async function asset(name: keyof typeof ASSETS): Promise<Response> {
  const headers = {
    'content-type': `${ASSETS[name]}; charset=utf-8`,
    'content-security-policy': POLICY,
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-cache',
    vary: 'Accept',
  };
  try {
    return new Response(await readFile(join(builtFolder(), name)), { headers });
  } catch (error) {
    const code = error instanceof Error && 'code' in error && error.code;
    if (code !== 'ENOENT' && code !== 'MODULE_NOT_FOUND') throw error;
    const advice = 'In a checkout, run npm run build. In a bundle, leave kithgraph external.';
    throw new HttpError(404, 'NOT_FOUND', `The explorer's files are missing. ${advice}`);
  }
}
