import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { compileFunction, createContext, Script, type RunningScriptOptions } from 'node:vm';
import { cancelled } from '../core/arguments.js';
import { LimitError } from '../core/errors.js';

/** Compiled code, which is given a value for each of its names. */
export type Runnable = (values: object, signal: AbortSignal) => Promise<unknown>;

export interface ScriptOptions {
  readonly file?: string | undefined;
  /**
   * For code that is called many times: how long a call may compute before it is ended. To watch
   * for Ctrl-C, `vm` swaps the handlers of SIGINT, and a signal that comes just then is lost or kills.
   */
  readonly busyMs?: number;
}

type Compiled = (...values: unknown[]) => () => Promise<unknown>;

const CALL = new Script('run()');
let caller: { run?: () => Promise<unknown> } | undefined;
let breakable = false;

/** Whether the code that is running now may be ended at any instant, by Ctrl-C or a time limit. */
export function isBreakable(): boolean {
  return breakable;
}

/**
 * Compiles one expression, or else the body of an async function. It runs with all the rights of
 * the process, as a script given to `node` does.
 */
export function compileScript(
  code: string,
  names: readonly string[],
  { file = 'eval', busyMs }: ScriptOptions = {},
): Runnable {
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
    const run = compiled(...given, require);
    return busyMs === undefined ? interruptibly(run, signal) : within(busyMs, run);
  };
}

/** A loop that never waits keeps signal handlers from running, and only `vm` can break into it. */
function interruptibly(run: () => Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  try {
    return call(run, { breakOnSigint: true });
  } catch {
    // An async function throws nothing itself. vm took the signal, which the handlers are owed.
    process.emit('SIGINT', 'SIGINT');
    throw cancelled(signal);
  }
}

function within(timeout: number, run: () => Promise<unknown>): Promise<unknown> {
  try {
    return call(run, { timeout });
  } catch {
    throw new LimitError(`The code computed for ${timeout} ms in one call. Does it loop for ever?`);
  }
}

function call(run: () => Promise<unknown>, options: RunningScriptOptions): Promise<unknown> {
  caller ??= createContext({});
  caller.run = run;
  breakable = true;
  try {
    // It gives what `run` does.
    return CALL.runInContext(caller, options) as Promise<unknown>;
  } finally {
    breakable = false;
  }
}
