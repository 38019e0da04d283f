import type { IOrAlt, TokenType } from 'chevrotain';
import { callOf } from './calls.js';
import { is, type Token } from './lexer.js';
import * as look from './lookahead.js';
import { OperatorGrammar } from './operator-grammar.js';
import type { Rule } from './token-grammar.js';
import * as T from './tokens.js';
import type { CaseBranch, Expression, ExpressionOf, MapEntry, Query } from './tree.js';

type QuantifierName = ExpressionOf<'quantifier'>['quantifier'];
type Selector = ((subject: Expression) => MapEntry) | undefined;

/** The expressions that operators join. */
export abstract class AtomGrammar extends OperatorGrammar {
  protected abstract readonly subquery: Rule<Query>;

  protected readonly atom = this.rule<Expression>('atom', () => {
    const first = this.ahead;
    const atom = this.OR<Expression>(this.atoms);
    return this.node(first, () => atom);
  });

  private readonly atoms = {
    ERR_MSG: 'an expression',
    DEF: [
      this.gated(look.startsPattern, () => this.patternValue),
      this.gated(look.startsParameter, () => this.parameter),
      this.gated(look.startsPatternComprehension, () => this.patternComprehension),
      this.gated(look.startsListComprehension, () => this.listComprehension),
      this.gated(look.opensBraces, () => this.subqueryValue),
      this.gated(look.startsIteration, () => this.quantifier),
      this.gated(look.startsIteration, () => this.olderComprehension),
      this.gated(look.startsCall, () => this.reduction),
      this.gated(look.startsCall, () => this.call),
      this.gated(look.opensBraces, () => this.mapProjection),
      { ALT: (): Expression => ({ kind: 'variable', name: this.variable() }) },
      { ALT: (): Expression => ({ kind: 'literal', value: this.quoted() }) },
      { ALT: () => this.constant() },
      { ALT: () => this.SUBRULE(this.numeral) },
      { ALT: () => this.SUBRULE(this.list) },
      { ALT: () => this.SUBRULE(this.map) },
      { ALT: () => this.SUBRULE(this.conditional) },
      { ALT: () => this.parenthesized() },
    ],
  };

  private gated(test: (first: Token) => boolean, rule: () => Rule<Expression>): IOrAlt<Expression> {
    return { GATE: () => test(this.ahead), ALT: () => this.SUBRULE(rule()) };
  }

  private constant(): Expression {
    const word = this.CONSUME(T.Constant).image.toUpperCase();
    return { kind: 'literal', value: word === 'NULL' ? null : word === 'TRUE' };
  }

  private parenthesized(): Expression {
    this.CONSUME(T.OpenParen);
    const inner = this.value();
    this.CONSUME(T.CloseParen, { ERR_MSG: 'an operator or ")"' });
    return inner;
  }

  /** Items between commas, if there are any, and the bracket that closes them. */
  protected itemsUntil<R>(close: TokenType, read: () => R): R[] {
    const items = this.OPTION9(() => this.separated(9, T.Comma, read)) ?? [];
    this.CONSUME(close, { ERR_MSG: `${items.length === 0 ? 'an item' : '","'} or ${close.LABEL}` });
    return items;
  }

  /** `x IN list`. */
  protected iteration(): { variable: string; list: Expression } {
    const variable = this.variable();
    this.CONSUME(T.K.IN);
    return { variable, list: this.value() };
  }

  private readonly list = this.rule<Expression>('list', () => {
    this.CONSUME(T.OpenBracket);
    return { kind: 'list', items: this.itemsUntil(T.CloseBracket, () => this.value()) };
  });

  protected readonly map = this.rule<Expression>('map', () => {
    const first = this.CONSUME(T.OpenBrace);
    const entries = this.itemsUntil(T.CloseBrace, () => this.entry());
    return this.node(first, () => ({ kind: 'map', entries }));
  });

  private entry(): MapEntry {
    const key = this.word();
    this.CONSUME(T.Colon);
    return { key, value: this.value() };
  }

  private readonly mapProjection = this.rule<Expression>('mapProjection', () => {
    const first = this.ahead;
    const name = this.variable();
    const subject = this.node<Expression>(first, () => ({ kind: 'variable', name }));
    this.CONSUME(T.OpenBrace);
    const selectors = this.itemsUntil(T.CloseBrace, () => this.SUBRULE(this.selector));
    return this.ACTION(() => ({
      kind: 'map-projection',
      subject,
      allProperties: selectors.includes(undefined),
      entries: selectors.flatMap((select) => select?.(subject) ?? []),
    }));
  });

  /** One entry of a map projection, or `undefined` for `.*`. */
  private readonly selector = this.rule<Selector>('selector', () => {
    const first = this.ahead;
    const everything = (): Selector => void this.expect(T.Dot, T.Star);
    const property = (): Selector => {
      this.CONSUME(T.Dot);
      const key = this.word();
      return (subject) => ({
        key,
        value: this.node(first, () => ({ kind: 'property', subject, key })),
      });
    };
    const entry = (): Selector => {
      const written = this.entry();
      return () => written;
    };
    const variable = (): Selector => {
      const name = this.variable();
      return () => ({ key: name, value: this.node(first, () => ({ kind: 'variable', name })) });
    };
    return this.OR<Selector>([
      { GATE: () => this.sees(T.Dot, T.Star), ALT: everything },
      { ALT: property },
      { GATE: () => !this.sees(T.Name) || this.sees(T.Name, T.Colon), ALT: entry },
      { ALT: variable },
    ]);
  });

  private readonly call = this.rule<Expression>('call', () => {
    const first = this.ahead;
    const path = [this.variable()];
    this.after(0, [T.Dot], () => path.push(this.SUBRULE(this.dottedName)));
    this.CONSUME(T.OpenParen);
    const countRows = (): Expression => {
      this.expect(T.Star, T.CloseParen);
      return { kind: 'aggregate', name: 'count', distinct: false, args: [] };
    };
    const withArguments = (): Expression => {
      const distinct = this.accept(1, T.K.DISTINCT);
      const args = this.itemsUntil(T.CloseParen, () => this.value());
      return this.ACTION(() => callOf(path.join('.'), distinct, args, this.spot(first)));
    };
    return this.OR<Expression>({
      DEF: [
        { GATE: () => path.length === 1 && is(first, T.K.COUNT), ALT: countRows },
        { ALT: withArguments },
      ],
      ERR_MSG: 'an argument or ")"',
    });
  });

  private readonly conditional = this.rule<Expression>('conditional', () => {
    this.CONSUME(T.K.CASE);
    const subject = this.option(0, () => this.value());
    const branches: CaseBranch[] = [];
    this.AT_LEAST_ONE({
      DEF: () => {
        this.CONSUME(T.K.WHEN);
        const when = this.value();
        this.CONSUME(T.K.THEN);
        branches.push({ when, result: this.value() });
      },
      ERR_MSG: 'WHEN',
    });
    const otherwise = this.after(1, [T.K.ELSE], () => this.value());
    this.CONSUME(T.K.END, { ERR_MSG: 'WHEN, ELSE or END' });
    return { kind: 'case', subject, branches, otherwise };
  });

  private readonly listComprehension = this.rule<Expression>('listComprehension', () => {
    this.CONSUME(T.OpenBracket);
    const iteration = this.iteration();
    const where = this.where(0);
    const result = this.after(1, [T.Pipe], () => this.value());
    this.CONSUME(T.CloseBracket);
    return { kind: 'list-comprehension', ...iteration, where, result };
  });

  /** `extract(x IN list | value)` and `filter(x IN list WHERE test)`. */
  private readonly olderComprehension = this.rule<Expression>('olderComprehension', () => {
    const filters = this.sees(T.K.FILTER);
    this.OR([{ ALT: () => this.CONSUME(T.K.EXTRACT) }, { ALT: () => this.CONSUME(T.K.FILTER) }]);
    this.CONSUME(T.OpenParen);
    const iteration = this.iteration();
    const where = this.where(0);
    const last = this.after(1, [T.Pipe], () => this.value());
    this.CONSUME(T.CloseParen);
    const parts = filters && !where ? { where: last, result: undefined } : { where, result: last };
    return { kind: 'list-comprehension', ...iteration, ...parts };
  });

  private readonly quantifier = this.rule<Expression>('quantifier', () => {
    // These four words are the tokens of that type.
    const quantifier = this.CONSUME(T.Quantifier).image.toLowerCase() as QuantifierName;
    this.CONSUME(T.OpenParen);
    const iteration = this.iteration();
    this.CONSUME(T.K.WHERE);
    const where = this.value();
    this.CONSUME(T.CloseParen);
    return { kind: 'quantifier', quantifier, ...iteration, where };
  });

  private readonly reduction = this.rule<Expression>('reduction', () => {
    this.expect(T.K.REDUCE, T.OpenParen);
    const accumulator = this.variable();
    this.CONSUME(T.Equals);
    const initial = this.value();
    this.CONSUME(T.Comma);
    const iteration = this.iteration();
    this.CONSUME(T.Pipe);
    const step = this.value();
    this.CONSUME(T.CloseParen);
    return { kind: 'reduce', accumulator, initial, ...iteration, step };
  });

  private readonly patternValue = this.rule<Expression>('patternValue', () => ({
    kind: 'pattern',
    pattern: this.SUBRULE(this.pattern),
  }));

  private readonly patternComprehension = this.rule<Expression>('patternComprehension', () => {
    this.CONSUME(T.OpenBracket);
    const pattern = this.SUBRULE(this.pattern);
    const where = this.where(0);
    this.CONSUME(T.Pipe);
    const result = this.value();
    this.CONSUME(T.CloseBracket);
    return { kind: 'pattern-comprehension', pattern, where, result };
  });

  private readonly subqueryValue = this.rule<Expression>('subqueryValue', () => {
    const yields = this.sees(T.K.COUNT) ? 'count' : 'exists';
    this.OR([{ ALT: () => this.CONSUME(T.K.EXISTS) }, { ALT: () => this.CONSUME(T.K.COUNT) }]);
    this.CONSUME(T.OpenBrace);
    const query = this.nested(() => this.SUBRULE(this.subquery));
    this.CONSUME(T.CloseBrace, { ERR_MSG: 'a clause or "}"' });
    return { kind: 'subquery', yields, query };
  });
}
