import { delimiter } from 'node:path';
import { invalidArgument } from '../core/arguments.js';
import { quote } from '../core/describe.js';
import { patternOf, type Pattern } from './syntax/filter.js';
import { wholeNumber } from './syntax/options.js';

export const DEFAULT_PROMPT = 'kithgraph\\s \\W$ ';
export const DEFAULT_SCRIPT_PATH = ['.', 'src', 'src/script'].join(delimiter);

const DEFAULTS = {
  GSH_PATH: DEFAULT_SCRIPT_PATH,
  JSH_PATH: DEFAULT_SCRIPT_PATH,
  PS1: DEFAULT_PROMPT,
  TITLE_KEYS: '.*name.*,.*title.*',
  TITLE_MAX_LENGTH: '40',
};

/** The shell's variables. Those that it reads itself are checked when they are set. */
export class Variables {
  readonly #values = new Map<string, string>();
  titleKeys: readonly Pattern[] = [];
  titleLength = Infinity;

  constructor() {
    for (const [name, value] of Object.entries(DEFAULTS)) this.set(name, value);
  }

  get all(): ReadonlyMap<string, string> {
    return this.#values;
  }

  get(name: string): string | undefined {
    return this.#values.get(name);
  }

  /** The empty value removes a variable. */
  set(name: string, value: string): void {
    if (!/^[a-z_]\w*$/i.test(name)) {
      throw invalidArgument(`A variable is named with letters, digits and _, not ${quote(name)}.`);
    }
    if (name === 'TITLE_KEYS') {
      this.titleKeys = value.split(',').flatMap((key) => (key ? patternOf(key.trim()) : []));
    }
    if (name === 'TITLE_MAX_LENGTH') this.titleLength = value ? wholeNumber(value, name) : Infinity;
    if (value === '') this.#values.delete(name);
    else this.#values.set(name, value);
  }
}
