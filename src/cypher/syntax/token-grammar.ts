import {
  EmbeddedActionsParser,
  type IParserErrorMessageProvider,
  type IToken,
  type ParserMethod,
  tokenLabel,
  type TokenType,
} from 'chevrotain';
import { tooDeep } from './faults.js';
import { endOf, is, spot, type Token } from './lexer.js';
import { nameOf, textOf } from './literals.js';
import { placed } from './positions.js';
import * as T from './tokens.js';
import type { ExpressionOf } from './tree.js';

export type Rule<R> = ParserMethod<[], R>;

/** A message says only what was expected: `syntax-fault.ts` makes the sentence. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNotAllInputParsedMessage: () => tokenLabel(T.End),
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildNoViableAltMessage: ({ customUserDescription, expectedPathsPerAlt }) =>
    customUserDescription ?? expectedPathsPerAlt.flat(2).map(tokenLabel).join(' or '),
};

/**
 * The first layer of the grammar: names, parameters, and what the other layers share. Chevrotain
 * needs all rules on one object, so each layer extends the one before.
 *
 * Chevrotain runs every rule once with stand-ins for tokens and results, to learn the grammar.
 * Code that looks inside a result therefore goes in `ACTION()` or `node()`. The number that
 * `option()` and `many()` take tells the choices of one rule apart.
 */
export abstract class TokenGrammar extends EmbeddedActionsParser {
  protected text = '';
  private deepest = 0;
  private depth = 0;

  constructor() {
    // Alternatives overlap on purpose: the first whose gate is open is taken.
    super(T.VOCABULARY, {
      maxLookahead: 1,
      skipValidations: true,
      errorMessageProvider: EXPECTATIONS,
    });
  }

  /** Makes ready to read these tokens of the text. */
  load(text: string, tokens: Token[], deepest: number): void {
    this.input = tokens;
    this.text = text;
    this.deepest = deepest;
    this.depth = 0;
  }

  protected rule<R>(name: string, read: () => R): Rule<R> {
    return this.RULE(name, read);
  }

  protected get ahead(): Token {
    // Every token of the input is linked.
    return this.LA(1) as Token;
  }

  /** Whether the next tokens are of these types, in this order. */
  protected sees(...types: readonly TokenType[]): boolean {
    return types.every((type, at) => is(this.LA(at + 1), type));
  }

  protected expect(...types: readonly TokenType[]): void {
    for (const type of types) this.CONSUME(type);
  }

  /** Takes these tokens if the first is next, and says whether it did. */
  protected accept(choice: number, ...types: readonly TokenType[]): boolean {
    return this.after(choice, types, () => true) ?? false;
  }

  /** Takes these tokens and reads on, if the first is next. */
  protected after<R>(choice: number, types: readonly TokenType[], read: () => R): R | undefined {
    return this.option(choice, () => {
      this.expect(...types);
      return read();
    });
  }

  protected separated<R>(choice: number, separator: TokenType, read: () => R): R[] {
    const items = [read()];
    this.many(choice, () => {
      this.CONSUME(separator);
      items.push(read());
    });
    return items;
  }

  /** Reads one level down, and refuses to go too deep. */
  protected nested<R>(read: () => R): R {
    this.ACTION(() => {
      if (++this.depth > this.deepest) throw tooDeep(this.deepest, this.spot(this.ahead));
    });
    const result = read();
    this.depth -= 1;
    return result;
  }

  /** Makes a node of the tree, which was written from `first` up to here. */
  protected node<R extends object>(first: IToken, make: () => R): R {
    return this.ACTION(() =>
      placed(make(), { text: this.text, start: first.startOffset, end: endOf(this.LA(0)) }),
    );
  }

  protected spot(token: IToken): object {
    return spot(this.text, token);
  }

  protected word(): string {
    return nameOf(this.CONSUME(T.Word).image);
  }

  protected variable(): string {
    return nameOf(this.CONSUME(T.Name).image);
  }

  protected quoted(): string {
    const token = this.CONSUME(T.Text);
    return this.ACTION(() => textOf(token.image, this.spot(token)));
  }

  protected readonly dottedName = this.rule<string>('dottedName', () =>
    this.separated(0, T.Dot, () => this.word()).join('.'),
  );

  protected readonly labels = this.rule<string[]>('labels', () => {
    this.CONSUME(T.Colon);
    return this.separated(0, T.Colon, () => this.word());
  });

  protected readonly parameter = this.rule<ExpressionOf<'parameter'>>('parameter', () => {
    const first = this.ahead;
    const older = (): string => {
      this.CONSUME(T.OpenBrace);
      const name = this.OR1<string>([
        { ALT: () => this.word() },
        { ALT: () => this.CONSUME(T.Numeral).image },
      ]);
      this.CONSUME(T.CloseBrace);
      return name;
    };
    const name = this.OR<string>([
      { ALT: () => nameOf(this.CONSUME(T.Parameter).image.slice(1)) },
      { ALT: older },
    ]);
    return this.node(first, () => ({ kind: 'parameter', name }));
  });
}
