import { compileFault } from './faults.js';
import { StartGrammar } from './start-grammar.js';
import * as T from './tokens.js';
import type { Clause, Expression, SetItem } from './tree.js';

function labelling(kind: 'add-labels' | 'remove-labels', target: Expression): SetItem | undefined {
  if (target.kind !== 'has-labels' || target.subject.kind !== 'variable') return undefined;
  return { kind, variable: target.subject.name, labels: target.labels };
}

function assignment(target: Expression, merges: boolean, value: Expression): SetItem | undefined {
  if (target.kind === 'variable') {
    const kind = merges ? 'merge-properties' : 'replace-properties';
    return { kind, variable: target.name, value };
  }
  if (target.kind !== 'property' || merges) return undefined;
  return { kind: 'set-property', subject: target.subject, key: target.key, value };
}

function refuse(expected: string, target: Expression): never {
  throw compileFault('UnexpectedSyntax', `Expected ${expected}.`, target);
}

/** The clauses that write. */
export abstract class WriteGrammar extends StartGrammar {
  protected readonly writing = this.rule<Clause>('writing', () => {
    const first = this.ahead;
    const create = (): Clause => {
      this.CONSUME(T.K.CREATE);
      return { kind: 'create', patterns: this.SUBRULE(this.patterns) };
    };
    const remove = (): Clause => {
      this.CONSUME(T.K.REMOVE);
      return { kind: 'set', items: this.separated(0, T.Comma, () => this.SUBRULE(this.removal)) };
    };
    const clause = this.OR<Clause>([
      { ALT: create },
      { ALT: () => this.SUBRULE(this.merge) },
      { ALT: () => ({ kind: 'set', items: this.SUBRULE(this.set) }) },
      { ALT: remove },
      { ALT: () => this.SUBRULE(this.deletion) },
      { ALT: () => this.SUBRULE(this.foreach) },
    ]);
    return this.node(first, () => clause);
  });

  private readonly merge = this.rule<Clause>('merge', () => {
    this.CONSUME(T.K.MERGE);
    const pattern = this.SUBRULE(this.pattern);
    const onCreate: SetItem[][] = [];
    const onMatch: SetItem[][] = [];
    this.MANY(() => {
      this.CONSUME(T.K.ON);
      const actions = this.sees(T.K.CREATE) ? onCreate : onMatch;
      this.OR([{ ALT: () => this.CONSUME(T.K.CREATE) }, { ALT: () => this.CONSUME(T.K.MATCH) }]);
      actions.push(this.SUBRULE(this.set));
    });
    return { kind: 'merge', pattern, onCreate: onCreate.flat(), onMatch: onMatch.flat() };
  });

  private readonly set = this.rule<SetItem[]>('set', () => {
    this.CONSUME(T.K.SET);
    return this.separated(0, T.Comma, () => this.SUBRULE(this.setItem));
  });

  private readonly setItem = this.rule<SetItem>('setItem', () => {
    const first = this.ahead;
    const target = this.SUBRULE(this.postfixed);
    const merges = this.sees(T.PlusEquals);
    const value = this.OPTION(() => {
      this.OR([{ ALT: () => this.CONSUME(T.Equals) }, { ALT: () => this.CONSUME(T.PlusEquals) }]);
      return this.value();
    });
    return this.node(
      first,
      () =>
        (value ? assignment(target, merges, value) : labelling('add-labels', target)) ??
        refuse('n.key = value, n = map, n += map or n:Label', target),
    );
  });

  private readonly removal = this.rule<SetItem>('removal', () => {
    const first = this.ahead;
    const target = this.SUBRULE(this.postfixed);
    return this.node(
      first,
      () =>
        (target.kind === 'property'
          ? assignment(target, false, { kind: 'literal', value: null })
          : labelling('remove-labels', target)) ?? refuse('n.key or n:Label', target),
    );
  });

  private readonly deletion = this.rule<Clause>('deletion', () => {
    const detach = this.accept(0, T.K.DETACH);
    this.CONSUME(T.K.DELETE);
    return { kind: 'delete', detach, targets: this.separated(0, T.Comma, () => this.value()) };
  });

  private readonly foreach = this.rule<Clause>('foreach', () => {
    this.expect(T.K.FOREACH, T.OpenParen);
    const iteration = this.iteration();
    this.CONSUME(T.Pipe);
    const clauses: Clause[] = [];
    this.AT_LEAST_ONE({
      DEF: () => clauses.push(this.nested(() => this.SUBRULE(this.writing))),
      ERR_MSG: 'a clause that writes, such as SET',
    });
    this.CONSUME(T.CloseParen, { ERR_MSG: 'a clause that writes, or ")"' });
    return { kind: 'foreach', ...iteration, clauses };
  });
}
