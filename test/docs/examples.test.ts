import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { EDGES_FILE, NODES_FILE, readAirRoutes } from '../../docs/examples/air-routes/load.js';
import { attempt, emptyDatabase, ROOT, run, temporaryFolder } from '../support/programs.js';

const NODES = `~id,~label,code:string,desc:string,runways:int,city:string
1,airport,AAA,"Alpha, the first",2,Zürich
2,airport,BBB,Beta,1,São Paulo
3,airport,CCC,Gamma,3,Cork
4,country,XA,Example Land,,
`;
const EDGES = `~id,~from,~to,~label,dist:int
5,1,2,route,100
6,2,3,route,200
7,1,3,route,900
8,4,2,contains,
`;

function folderWith(nodes: string | Buffer, edges = EDGES): string {
  const folder = temporaryFolder('air-routes');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, NODES_FILE), nodes);
  writeFileSync(join(folder, EDGES_FILE), edges);
  return folder;
}

const example = (name: string) => ['--import', 'tsx', `docs/examples/${name}.ts`];

test('the first example prints its answers, and the same again on a second run', async () => {
  const options = { cwd: ROOT, env: { DATABASE_URL: await emptyDatabase() } };
  const first = await run(process.execPath, example('first-graph'), options);
  expect(first).toContain('From Ada to Cy: Ada -> Bo -> Cy');
  expect(await run(process.execPath, example('first-graph'), options)).toBe(first);
});

test('the air-routes program replaces an earlier load, and names an unknown airport', async () => {
  const options = { cwd: ROOT, env: { DATABASE_URL: await emptyDatabase() } };
  const program = [...example('air-routes'), folderWith(NODES), 'AAA'];
  expect(await attempt(process.execPath, [...program, 'ZZZ'], options)).toMatchObject({
    status: 1,
    stderr: 'No airport has the code ZZZ.\n',
  });
  const output = await run(process.execPath, [...program, 'CCC'], options);
  expect(output).toContain('Loaded 4 nodes and 4 relationships');
  expect(output).toMatch(/fewest flights: AAA -> CCC .*\n.*fewest miles: AAA -> BBB -> CCC/);
});

const separatedBy = (sign: string) => NODES.replace(/,(?! )/g, sign);

test.each([
  ['semicolons', separatedBy(';')],
  ['tabs', separatedBy('\t')],
  ['a byte-order mark and CRLF', `\uFEFF${NODES.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${NODES}`, 'utf16le')],
])('an air-routes file saved with %s reads the same', (_, nodes) => {
  expect(readAirRoutes(folderWith(nodes))).toEqual(readAirRoutes(folderWith(NODES)));
});

test.each([
  ['a legacy code page', Buffer.from(NODES, 'latin1'), EDGES, 'not UTF-8'],
  ['a missing column', NODES.replace('city', 'town'), EDGES, 'once: city.'],
  ['an unclear number', NODES, EDGES.replace('900', '1.900'), 'line 4: dist is "1.900"'],
  ['a route from nowhere', NODES, EDGES.replace('6,2', '6,9'), 'line 3: ~from 9 is no airport'],
])('an air-routes file with %s is refused', (_, nodes, edges, message) => {
  expect(() => readAirRoutes(folderWith(nodes, edges))).toThrow(message);
});
