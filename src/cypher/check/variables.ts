import { quote } from '../../core/describe.js';
import { compileFault } from '../syntax/faults.js';
import { isHidden } from '../syntax/words.js';
import type { StaticType } from './types.js';

const MOST_NAMED = 8;

/** The variables in scope, and their types. */
export class Variables {
  private readonly own = new Map<string, StaticType>();

  /** With `outer`, its variables are seen too, unless one is declared again. */
  constructor(private readonly outer?: Variables) {}

  find(name: string): StaticType | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  names(): string[] {
    return [...new Set([...(this.outer?.names() ?? []), ...this.own.keys()])];
  }

  set(name: string, type: StaticType): this {
    this.own.set(name, type);
    return this;
  }

  /** The type of a variable that is used at `node`. */
  use(name: string, node: object): StaticType {
    const type = this.find(name);
    if (type !== undefined) return type;
    const known = this.names().filter((each) => !isHidden(each));
    const shown = known.slice(0, MOST_NAMED).map(quote).join(', ');
    const scope =
      known.length === 0
        ? 'No variable is in scope here.'
        : `Expected one of ${shown}${known.length > MOST_NAMED ? ', …' : '.'}`;
    throw compileFault(
      'UndefinedVariable',
      `The variable ${quote(name)} is not defined. ${scope}`,
      node,
    );
  }

  /** Adds a variable that must be new. */
  declare(name: string, type: StaticType, node: object): void {
    if (this.has(name)) throw alreadyBound(name, node, 'Expected a new name.');
    this.set(name, type);
  }
}

export function alreadyBound(name: string, node: object, advice: string): Error {
  const message = `The variable ${quote(name)} is already defined. ${advice}`;
  return compileFault('VariableAlreadyBound', message, node);
}
