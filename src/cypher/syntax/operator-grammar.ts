import type { IToken, TokenType } from 'chevrotain';
import { is } from './lexer.js';
import { numberOf } from './literals.js';
import { PatternGrammar } from './pattern-grammar.js';
import { binary, foldArithmetic, foldComparisons, foldLogical, type Run } from './precedence.js';
import type { Rule } from './token-grammar.js';
import * as T from './tokens.js';
import type { BinaryOperator, Expression } from './tree.js';

/** Operators, from the loosest to the tightest. Runs of them are loops, which take no stack. */
export abstract class OperatorGrammar extends PatternGrammar {
  protected abstract readonly atom: Rule<Expression>;

  protected value(): Expression {
    return this.SUBRULE(this.expression);
  }

  protected where(choice: number): Expression | undefined {
    return this.after(choice, [T.K.WHERE], () => this.value());
  }

  private run<Operator>(type: TokenType, operand: Rule<Expression>): Run<Operator> {
    const first = this.SUBRULE(operand);
    const rest: [Operator, Expression][] = [];
    this.MANY(() => {
      // The caller names the operators that tokens of this type spell.
      const operator = this.CONSUME(type).image.toUpperCase() as Operator;
      rest.push([operator, this.SUBRULE(operand)]);
    });
    return { first, rest };
  }

  private readonly expression = this.rule<Expression>('expression', () => {
    const run = this.nested(() => this.run<'AND' | 'OR' | 'XOR'>(T.Connective, this.comparison));
    return this.ACTION(() => foldLogical(run));
  });

  private readonly comparison = this.rule<Expression>('comparison', () => {
    const nots: IToken[] = [];
    this.MANY1(() => nots.push(this.CONSUME(T.K.NOT)));
    const run = this.run<BinaryOperator>(T.Comparison, this.predicate);
    return this.ACTION(() =>
      nots.reduceRight<Expression>(
        (operand, not) => this.node(not, () => ({ kind: 'not', operand })),
        foldComparisons(run),
      ),
    );
  });

  private readonly predicate = this.rule<Expression>('predicate', () => {
    const first = this.ahead;
    let left = this.SUBRULE(this.arithmetic);
    const test =
      (operator: BinaryOperator, ...types: TokenType[]) =>
      (): Expression => {
        this.expect(...types);
        const right = this.SUBRULE(this.arithmetic);
        return this.ACTION(() => binary(operator, left, right));
      };
    const isNull = (): Expression => {
      this.CONSUME(T.K.IS);
      const negated = this.accept(0, T.K.NOT);
      this.CONSUME(T.K.NULL);
      return this.node(first, () => ({ kind: 'is-null', operand: left, negated }));
    };
    this.MANY(() => {
      left = this.OR<Expression>([
        { ALT: test('IN', T.K.IN) },
        { ALT: test('=~', T.Matches) },
        { ALT: test('CONTAINS', T.K.CONTAINS) },
        { ALT: test('STARTS WITH', T.K.STARTS, T.K.WITH) },
        { ALT: test('ENDS WITH', T.K.ENDS, T.K.WITH) },
        { ALT: isNull },
      ]);
    });
    return left;
  });

  private readonly arithmetic = this.rule<Expression>('arithmetic', () => {
    const run = this.run<'+' | '-' | '*' | '/' | '%' | '^'>(T.Arithmetic, this.signed);
    return this.ACTION(() => foldArithmetic(run));
  });

  private readonly signed = this.rule<Expression>('signed', () => {
    const signs: IToken[] = [];
    this.MANY({
      // The least integer has no positive twin, so a minus belongs to its numeral.
      GATE: () => !this.sees(T.Minus, T.Numeral),
      DEF: () => signs.push(this.CONSUME(T.Signum)),
    });
    const unsigned = this.SUBRULE(this.postfixed);
    return this.ACTION(() =>
      signs.reduceRight<Expression>((operand, sign) => {
        const operator = is(sign, T.Minus) ? '-' : '+';
        return this.node(sign, () => ({ kind: 'sign', operator, operand }));
      }, unsigned),
    );
  });

  protected readonly numeral = this.rule<Expression>('numeral', () => {
    const first = this.ahead;
    const negative = this.accept(0, T.Minus);
    const { image } = this.CONSUME(T.Numeral);
    return this.node(first, () => ({
      kind: 'literal',
      value: numberOf(image, negative, this.spot(first)),
    }));
  });

  protected readonly postfixed = this.rule<Expression>('postfixed', () => {
    const first = this.ahead;
    let subject = this.SUBRULE(this.atom);
    const property = (): Expression => {
      this.CONSUME(T.Dot);
      return { kind: 'property', subject, key: this.word() };
    };
    this.MANY(() => {
      const outer = this.OR<Expression>([
        { ALT: property },
        { ALT: () => this.subscript(subject) },
        { ALT: () => ({ kind: 'has-labels', subject, labels: this.SUBRULE(this.labels) }) },
      ]);
      subject = this.node(first, () => outer);
    });
    return subject;
  });

  private subscript(subject: Expression): Expression {
    const slice = (choice: number, from: Expression | undefined): Expression => {
      this.CONSUME(T.DotDot);
      return { kind: 'slice', subject, from, to: this.option(choice, () => this.value()) };
    };
    const fromValue = (): Expression => {
      const index = this.value();
      return this.option(1, () => slice(2, index)) ?? { kind: 'index', subject, index };
    };
    this.CONSUME(T.OpenBracket);
    const result = this.OR1<Expression>({
      DEF: [{ ALT: () => slice(0, undefined) }, { ALT: fromValue }],
      ERR_MSG: 'an index or a slice',
    });
    this.CONSUME(T.CloseBracket);
    return result;
  }
}
