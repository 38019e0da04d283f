import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { asDeveloped, configure, install, pack, TSC, TSX } from '../support/installed.js';
import { post } from '../support/nest.js';
import { attempt, emptyDatabase, ROOT, run, temporaryFolder } from '../support/programs.js';
import { README_OUTPUT, runReadmeExample } from './readme-example.js';

/** The first release that has `NoInfer`. */
const OLDEST_TYPESCRIPT = 'typescript-5@npm:typescript@5.4';
const NEWEST_TYPESCRIPT = 'typescript-7@npm:typescript@7';
const LEGACY = { experimentalDecorators: true };
const METADATA = { ...LEGACY, emitDecoratorMetadata: true };
const SLOW = { timeout: 300_000 };

/** What the library program prints. */
const LIBRARY_OUTPUT = {
  read: { id: 1, name: 'Ann', born: null, active: true, books: [{ id: 2, title: 'Tides' }] },
  author: 'Ann',
  year: 1999,
};

let folder: string;
let tarball: string;

beforeAll(async () => {
  folder = temporaryFolder('package');
  tarball = await pack(folder);
}, 600_000);
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** A new project in an application's folder, with copies of these folders of the checkout. */
function projectIn(application: string, sources: string[], options: object): string {
  const project = fs.mkdtempSync(join(application, 'project-'));
  const filter = (path: string) => !path.endsWith('.test.ts');
  for (const path of sources) fs.cpSync(join(ROOT, path), project, { recursive: true, filter });
  configure(project, options);
  return project;
}

async function node(cwd: string, ...args: string[]): Promise<string> {
  return run(process.execPath, args, { cwd, env: { DATABASE_URL: await emptyDatabase() } });
}

/** Only emits, which is quick. */
const compile = (cwd: string) => run(process.execPath, [TSC, '--noCheck', '--noResolve'], { cwd });

describe('installed with none of the optional peers', SLOW, () => {
  const [LIBRARY, COMMON_JS] = ['test/package/programs/library', 'test/package/programs/common-js'];
  let application: string;

  beforeAll(async () => {
    const packages = [tarball, OLDEST_TYPESCRIPT, NEWEST_TYPESCRIPT, asDeveloped('@types/node')];
    application = await install(join(folder, 'plain'), ...packages);
  }, 600_000);

  test('it holds only the build, and brings no peer along', () => {
    const modules = join(application, 'node_modules');
    const files = fs.readdirSync(join(modules, 'kithgraph')).sort();
    expect(files).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
    const peers = ['@nestjs', '@opentelemetry', 'class-validator'];
    expect(fs.readdirSync(modules).filter((name) => peers.includes(name))).toEqual([]);
  });

  test("the README's example runs on the embedded default", async () => {
    expect(await runReadmeExample(application)).toEqual({
      status: 0,
      stdout: README_OUTPUT,
      stderr: expect.stringMatching(/^kithgraph: .*\.kithgraph\n$/),
    });
  });

  test('it serves the explorer, with the licences of what is bundled in it', async () => {
    const program = `
      const { connect } = await import('kithgraph');
      const { createHandler } = await import('kithgraph/server');
      const graph = await connect();
      for (const path of ['', 'explorer/assets/page.js', 'explorer/assets/licences.txt']) {
        const request = new Request('http://localhost/' + path, { headers: { accept: 'text/html' } });
        const response = await createHandler(graph)(request);
        console.log(response.status, (await response.text()).slice(0, 200));
      }
      await graph.close();`;
    expect(await node(application, '--input-type=module', '--eval', program)).toMatch(
      /^200 <!doctype html>[^]*^200 \/\*! Holds[^]*^200 cytoscape [^]*The Cytoscape Consortium/m,
    );
  });

  test('kithgraph/server answers a request', async () => {
    const program = `
      import { connect } from 'kithgraph';
      import { createHandler } from 'kithgraph/server';
      const graph = await connect(${JSON.stringify({ url: await emptyDatabase() })});
      await graph.migrate();
      const response = await createHandler(graph)(new Request('http://localhost/health'));
      console.log(await response.text());
      await graph.close();`;
    const output = await node(application, '--input-type=module', '--eval', program);
    expect(output).toBe('{"status":"ok"}\n');
  });

  test('CommonJS requires the same copy that it can import', async () => {
    const project = projectIn(application, [COMMON_JS], LEGACY);
    await compile(project);
    expect(fs.readFileSync(join(project, 'out/main.cjs'), 'utf8')).toContain(
      'require("kithgraph")',
    );
    const output = await node(project, 'out/main.cjs');
    expect(JSON.parse(output)).toEqual({ roads: ['Troon'], oneCopy: true });
  });

  test("the command loads a CommonJS project's TypeScript models through its tsx", async () => {
    const project = projectIn(application, [], LEGACY);
    fs.writeFileSync(join(project, 'package.json'), '{}');
    fs.cpSync(join(ROOT, 'docs/examples/school.ts'), join(project, 'models.ts'));
    const args = [
      join(application, 'node_modules/.bin/kithgraph'),
      'migrate',
      '--models=models.ts',
    ];
    await expect(node(project, ...args)).rejects.toThrow('npm install --save-dev tsx');
    fs.mkdirSync(join(project, 'node_modules'));
    fs.symlinkSync(join(ROOT, 'node_modules/tsx'), join(project, 'node_modules/tsx'), 'junction');
    expect(await node(project, ...args)).toContain('Student.name is unique');
  });

  test('a compiler that reads no export maps finds the types of every entry point', async () => {
    const options = { ...LEGACY, module: 'CommonJS', skipLibCheck: true, noEmit: true };
    const cwd = projectIn(application, [COMMON_JS], options);
    fs.writeFileSync(join(cwd, 'nest.ts'), "export { KithgraphModule } from 'kithgraph/nestjs';");
    fs.writeFileSync(join(cwd, 'server.ts'), "export { createHandler } from 'kithgraph/server';");
    const oldestTsc = join(application, 'node_modules/typescript-5/bin/tsc');
    expect(await run(process.execPath, [oldestTsc], { cwd })).toBe('');
  });

  describe.each([
    ['standard decorators', {}],
    ['legacy decorators', LEGACY],
    ['legacy decorators with metadata', METADATA],
  ])('with %s', (_, decorators) => {
    test.each([
      { compiler: 'tsc', fields: 'defined', first: 'author' },
      { compiler: 'tsc', fields: 'assigned', first: 'book' },
      { compiler: 'tsx', fields: 'defined', first: 'book' },
      { compiler: 'tsx', fields: 'assigned', first: 'author' },
    ])('models work under $compiler, fields $fields, $first loaded first', async (it) => {
      const options = { ...decorators, useDefineForClassFields: it.fields === 'defined' };
      const project = projectIn(application, [LIBRARY], options);
      if (it.compiler === 'tsc') await compile(project);
      const program = it.compiler === 'tsc' ? ['out/main.js'] : [TSX, 'main.ts'];
      const emitsTypes = it.compiler === 'tsc' && decorators === METADATA;
      expect(JSON.parse(await node(project, ...program, it.first))).toEqual({
        ...LIBRARY_OUTPUT,
        inferred: emitsTypes ? 'attic' : expect.stringMatching(/Shelf\.place.*type/),
      });
    });
  });

  test.each([
    { version: 5, mode: 'standard', options: {} },
    { version: 6, mode: 'legacy', options: { ...METADATA, isolatedModules: true } },
    { version: 7, mode: 'standard', options: {} },
    { version: 7, mode: 'legacy', options: METADATA },
  ])('its types hold under TypeScript $version, with $mode decorators', async (it) => {
    const options = { ...it.options, declaration: true, noUncheckedIndexedAccess: true };
    const project = projectIn(application, [LIBRARY], options);
    // The cases keep their place, since they import the models of the docs.
    for (const path of ['test/types/cases', 'test/support/school.ts', 'docs/examples/school.ts']) {
      fs.cpSync(join(ROOT, path), join(project, path), { recursive: true });
    }
    const installed = join(application, `node_modules/typescript-${it.version}/bin/tsc`);
    const tsc = it.version === 6 ? TSC : installed;
    const output = await run(process.execPath, [tsc, '--version'], { cwd: project });
    expect(output).toContain(`Version ${it.version}.`);
    const { stdout, stderr } = await attempt(process.execPath, [tsc], { cwd: project });
    // Libraries are checked too, for the sake of ours. This one of pg's needs TypeScript 5.7.
    expect(stderr + stdout.replace(/^\S*node_modules\/pg-protocol\/.*\n/gm, '')).toBe('');
    expect(JSON.parse(await node(project, 'out/main.js', 'book'))).toMatchObject(LIBRARY_OUTPUT);
  });
});

describe('installed with Nest and class-validator, and without the embedded engine', SLOW, () => {
  let application: string;

  beforeAll(async () => {
    const names = ['@nestjs/common', '@nestjs/core', '@nestjs/platform-express'] as const;
    const packages = [...names, 'class-validator' as const, '@types/node' as const].map(
      asDeveloped,
    );
    application = await install(join(folder, 'service'), '--omit=optional', tarball, ...packages);
  }, 600_000);

  test('the embedded default says what to install', async () => {
    const { status, stderr } = await runReadmeExample(application);
    expect(status).toBe(1);
    expect(stderr).toMatch(/ConnectionError: .*@electric-sql\/pglite/);
  });

  test('the example service compiles, validates, serves and shuts down', async () => {
    const cwd = projectIn(application, ['docs/examples/service'], {
      ...METADATA,
      skipLibCheck: true,
    });
    expect(await attempt(process.execPath, [TSC], { cwd })).toMatchObject({
      stdout: '',
      status: 0,
    });
    const env = { DATABASE_URL: await emptyDatabase(), PORT: '0' };
    const service = spawn(process.execPath, ['out/main.js'], { cwd, env });
    const exited = once(service, 'exit');
    onTestFinished(() => void service.kill('SIGKILL'));
    let url: string | undefined;
    for await (const line of createInterface(service.stdout)) {
      if ((url = /^Listening on (.+)/.exec(line)?.[1])) break;
    }
    const signUp = (email: string) => post(`${url}/members`, { handle: 'ada', email });
    expect((await signUp('nowhere')).status).toBe(400);
    expect(await (await signUp('ada@example.com')).json()).toEqual({ id: 2, handle: 'ada' });
    service.kill('SIGTERM');
    expect(await exited).toEqual([null, 'SIGTERM']);
  });
});
