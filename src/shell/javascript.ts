import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { compileFunction, createContext, Script } from 'node:vm';
import { cancelled } from '../core/arguments.js';

/** Compiled code, which is given a value for each of its names. */
export type Runnable = (values: object, signal: AbortSignal) => Promise<unknown>;

type Compiled = (...values: unknown[]) => () => Promise<unknown>;

const CALL = new Script('run()');
let caller: { run?: () => Promise<unknown> } | undefined;

/**
 * Compiles one expression, or else the body of an async function. It runs with all the rights of
 * the process, as a script given to `node` does.
 */
export function compileScript(code: string, names: readonly string[], file = 'eval'): Runnable {
  const compile = (body: string): Compiled =>
    // The text makes it so. The inner function lets the code declare the same names again.
    compileFunction(`return async () => ${body}`, [...names, 'require'], {
      filename: file,
    }) as Compiled;
  const source = code.replace(/^#!.*/, '').trimEnd();
  const asExpression = (text: string): Compiled | undefined => {
    try {
      return compile(`(${text}\n)`);
    } catch {
      return undefined;
    }
  };
  const compiled =
    asExpression(source) ??
    asExpression(source.replace(/;(\s*\/\/.*)?$/, '')) ??
    compile(`{${source}\n}`);
  const require = createRequire(resolve(file));
  return (values, signal) => {
    const given = names.map((name): unknown => Reflect.get(values, name));
    return interruptibly(compiled(...given, require), signal);
  };
}

/** A loop that never waits keeps signal handlers from running, and only `vm` can break into it. */
function interruptibly(run: () => Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  caller ??= createContext({});
  caller.run = run;
  try {
    // It gives what `run` does.
    return CALL.runInContext(caller, { breakOnSigint: true }) as Promise<unknown>;
  } catch {
    // An async function throws nothing itself. vm took the signal, which the handlers are owed.
    process.emit('SIGINT', 'SIGINT');
    throw cancelled(signal);
  }
}
