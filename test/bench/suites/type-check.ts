import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { race, target } from '../measure.js';

const MODELS = 50;
const inRoot = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** A model with three associations to others, and a function that uses it as a service would. */
function model(n: number): string {
  const [next, far, previous] = [1, 7, MODELS - 1].map((step) => `M${(n + step) % MODELS}`);
  return `@Node() export class M${n} extends NodeEntity {
    @Property('string', { unique: true }) name!: string;
    @Property('integer', { nullable: true }) rank${n}!: number | null;
    @Property('date', { timestamp: 'created' }) createdAt!: Default<Date>;
    @HasMany(() => ${next}, { via: () => R${n} }) next!: Many<${next}, R${n}>;
    @HasMany(() => ${previous}, { origin: 'next' }) previous!: Many<${previous}>;
    @HasOne(() => ${far}, { type: 'FAR' }) far!: One<${far}>;
  }
  @Relationship({ from: () => M${n}, to: () => ${next} })
  export class R${n} extends RelationshipEntity<M${n}, ${next}> { @Property('integer') since!: number; }
  export async function use${n}(graph: Graph): Promise<string[]> {
    const made = await graph.repository(M${n}).create({ name: 'a' });
    await made.next.add(1, { since: 1 });
    await graph.repository(M${n}).where({ rank${n}: gte(1) }).with('next.far').orderBy('name').toArray();
    return made.next.as('a', 'r').whereRel({ since: gte(1) }).far.previous.where({ name: 'b' }).pluck('name');
  }`;
}

/** The time that tsc takes for linked models, over that for a project which imports nothing. */
export async function typeCheck(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'kithgraph-types-'));
  const sources = {
    models: `import { gte, HasMany, HasOne, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
      import type { Default, Graph, Many, One } from 'kithgraph';
      ${Array.from({ length: MODELS }, (_, n) => model(n)).join('\n')}`,
    empty: 'export {};',
  };
  const compilerOptions = {
    ...{ strict: true, noEmit: true, skipLibCheck: true, experimentalDecorators: true },
    ...{ module: 'nodenext', target: 'es2022', types: ['node'] },
    typeRoots: [inRoot('node_modules/@types')],
    paths: { kithgraph: [inRoot('dist/index.d.ts')] },
  };
  const contenders = Object.entries(sources).map(([name, text]) => {
    const project = join(folder, `${name}.json`);
    writeFileSync(join(folder, `${name}.mts`), text);
    writeFileSync(project, JSON.stringify({ compilerOptions, files: [`${name}.mts`] }));
    const tsc = inRoot('node_modules/typescript/bin/tsc');
    return {
      name,
      run: () => execFileSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' }),
    };
  });
  const title = `Type checking ${MODELS} linked models`;
  const timing = await race({ title, contenders, inputs: [0, 1, 2, 3], warmUp: 1 });
  const extra = timing('models').median - timing('empty').median;
  target('the extra time in seconds', extra / 1000, 'at most', 5);
  rmSync(folder, { recursive: true });
}
