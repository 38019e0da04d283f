import { execFileSync } from 'node:child_process';
import { race, target } from '../measure.js';

const MODULES = {
  kithgraph: new URL('../../../dist/index.js', import.meta.url).href,
  TypeORM: 'typeorm',
  nothing: 'node:os',
};

/** A new process that imports one package and ends. */
export async function startup(): Promise<void> {
  const contenders = Object.entries(MODULES).map(([name, module]) => ({
    name,
    run: () =>
      execFileSync(process.execPath, ['--input-type=module', '-e', `import '${module}'`], {
        cwd: new URL('..', import.meta.url),
      }),
  }));
  const inputs = Array<number>(17).fill(0);
  const timing = await race({
    title: 'Starting Node and importing',
    contenders,
    inputs,
    warmUp: 2,
  });
  target('ours over TypeORM', timing('kithgraph').median / timing('TypeORM').median, 'at most', 1);
}
