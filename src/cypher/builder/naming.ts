import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { Expression } from '../syntax/tree.js';
import type { Form } from './forms.js';

/** What a term is, beneath its types. Its identity is that of the variable that holds it. */
export interface Source {
  /** The name given by `as()`. */
  readonly name?: string | undefined;
  readonly form?: Form | undefined;
  /** The list whose elements `unwind()` binds it to. */
  readonly elementOf?: Source | undefined;
  /** How it is worked out. A variable has none: a clause must bind it. */
  readonly build?: ((naming: Naming) => Expression) | undefined;
}

export function invalidQuery(message: string): QueryError {
  return new QueryError('INVALID_QUERY', message);
}

/**
 * Names the variables and parameters of one query. A query is written twice. The first time shows
 * which variables are used and which names are taken, and the second names only those it must.
 */
export class Naming {
  readonly parameters: Record<string, unknown> = {};
  readonly #draft: Naming | undefined;
  readonly #used = new Set<Source>();
  readonly #taken = new Set<string>();
  readonly #parameterNames = new Map<object, string>();
  #bound = new Map<Source, string>();
  #count = 0;

  constructor(draft?: Naming) {
    this.#draft = draft;
  }

  expressionOf(source: Source): Expression {
    if (source.build && !this.isBound(source)) return source.build(this);
    return { kind: 'variable', name: this.nameOf(source) };
  }

  isBound(source: Source): boolean {
    return this.#bound.has(source);
  }

  /** Whether any clause refers to it, after the one that binds it. */
  isUsed(source: Source): boolean {
    return this.#draft !== undefined && this.#draft.#used.has(source);
  }

  nameOf(source: Source): string {
    const name = this.#bound.get(source);
    if (name === undefined) {
      const which = source.name === undefined ? 'A variable' : `The variable ${quote(source.name)}`;
      throw invalidQuery(
        `${which} is used where it is not bound. Put it in start(), match(), create() or ` +
          'unwind() first, and in every with() since.',
      );
    }
    this.#used.add(source);
    return name;
  }

  /** The name that a source has or, if it has none, a new one. */
  choose(source: Source): string {
    const name = this.#bound.get(source) ?? source.name;
    if (name !== undefined) return this.reserve(name);
    const taken = this.#draft && this.#draft.#taken;
    // The draft's own names are never shown, and must differ from any that as() gives later.
    if (!taken) return `\0${++this.#count}`;
    while (taken.has(`v${++this.#count}`));
    return `v${this.#count}`;
  }

  reserve(name: string): string {
    this.#taken.add(name);
    return name;
  }

  bind(source: Source): string {
    const name = this.choose(source);
    const rivals = source.name === undefined ? [] : [...this.#bound];
    if (rivals.some(([other, its]) => its === name && other !== source)) {
      throw invalidQuery(`Two variables are named ${quote(name)}. Keep the one that as() gave.`);
    }
    this.#bound.set(source, name);
    return name;
  }

  /** Binds a part of a pattern, and gives its name if it needs one. */
  bindPart(source: Source): string | undefined {
    if (this.isBound(source)) return this.nameOf(source);
    const needed = !this.#draft || source.name !== undefined || this.isUsed(source);
    return needed ? this.bind(source) : undefined;
  }

  /** After WITH, only its columns are bound. After RETURN, they hide variables of their names. */
  project(columns: ReadonlyMap<Source, string>, keepOthers: boolean): void {
    const names = new Set(columns.values());
    const others = keepOthers ? [...this.#bound].filter(([, name]) => !names.has(name)) : [];
    this.#bound = new Map([...others, ...columns]);
  }

  /** What is bound inside `work` is not bound after it. */
  within<R>(work: () => R): R {
    const outer = this.#bound;
    this.#bound = new Map(outer);
    const result = work();
    this.#bound = outer;
    return result;
  }

  /** The parameter for a value. One holder is one parameter, however often it is used. */
  parameter(holder: { readonly value: unknown }): Expression {
    const name = this.#parameterNames.get(holder) ?? `p${this.#parameterNames.size}`;
    this.#parameterNames.set(holder, name);
    this.parameters[name] = holder.value;
    return { kind: 'parameter', name };
  }
}
