import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { answers, freePort, NOBODY } from '../../support/postgres-server.js';
import { until } from './servers.js';

export interface Pooler {
  readonly url: string;
  stop(): Promise<void>;
}

/**
 * Starts the installed PgBouncer in transaction mode. It hands out its server connections in turn,
 * so that whatever relies on a session fails at once.
 */
export async function startPgBouncer(serverUrl: string, poolSize: number): Promise<Pooler> {
  const { hostname, port: serverPort, username, password } = new URL(serverUrl);
  const [home, port] = [fs.mkdtempSync(join(tmpdir(), 'kithgraph-pgbouncer-')), await freePort()];
  fs.chmodSync(home, 0o755);
  fs.writeFileSync(join(home, 'users'), `"${username}" "${decodeURIComponent(password)}"\n`);
  const settings = [
    '[databases]',
    `* = host=${hostname} port=${serverPort || 5432}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = trust',
    'auth_file = users',
    'pool_mode = transaction',
    'server_round_robin = 1',
    `default_pool_size = ${poolSize}`,
  ];
  fs.writeFileSync(join(home, 'pgbouncer.ini'), settings.join('\n'));
  const env = { PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) };
  const options = { ...NOBODY, cwd: home, env, stdio: 'ignore' } as const;
  const pooler = spawn('pgbouncer', ['pgbouncer.ini'], options);
  await once(pooler, 'spawn').catch((cause: unknown) => {
    throw new Error('These tests need pgbouncer on the PATH.', { cause });
  });
  const exited = once(pooler, 'exit');
  const kill = () => pooler.kill('SIGKILL');
  process.once('exit', kill);

  const url = Object.assign(new URL(serverUrl), { hostname: '127.0.0.1', port: String(port) }).href;
  await until('PgBouncer answers', () => answers(url));
  return {
    url,
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
      fs.rmSync(home, { recursive: true, force: true });
    },
  };
}
