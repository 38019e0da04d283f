import { EmbeddedActionsParser, type IToken, type TokenType } from 'chevrotain';
import * as t from './tokens.js';

/** One clause as it is written, with what stands before and after it. */
export interface Clause {
  readonly conjunction: IToken | undefined;
  readonly modifier: IToken | undefined;
  readonly field: IToken | undefined;
  readonly body: Body;
  readonly boost: IToken | undefined;
}

export type Body =
  | { readonly kind: 'word' | 'quoted'; readonly text: IToken; readonly tilde?: IToken | undefined }
  | { readonly kind: 'range'; readonly parts: readonly [IToken, IToken, IToken, IToken] }
  | { readonly kind: 'group'; readonly clauses: readonly Clause[] };

type Boosted = Pick<Clause, 'body' | 'boost'>;

const A_CLAUSE = 'a term, a phrase, a range or (';

/** Lucene's classic syntax. It has no precedence: a query is a flat list of clauses. */
export class Grammar extends EmbeddedActionsParser {
  constructor() {
    // Each message is what was expected, and the caller makes a sentence of it.
    super(t.TOKENS, {
      maxLookahead: 1,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
        buildNotAllInputParsedMessage: () => 'a term, an operator or the end',
        buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? A_CLAUSE,
        buildEarlyExitMessage: () => A_CLAUSE,
      },
    });
    this.performSelfAnalysis();
  }

  readonly clauses = this.RULE('clauses', (): Clause[] => {
    const clauses = [this.SUBRULE(this.clause)];
    this.MANY(() => {
      const conjunction = this.OPTION(() => this.#oneOf(t.And, t.Or));
      clauses.push({ ...this.SUBRULE2(this.clause), conjunction });
    });
    return clauses;
  });

  private readonly clause = this.RULE('clause', (): Clause => {
    const modifier = this.OPTION(() => this.#oneOf(t.Plus, t.Not));
    const field = this.OPTION2({
      GATE: () => this.LA(2).tokenType === t.Colon,
      DEF: () => {
        const name = this.CONSUME(t.Word);
        this.CONSUME(t.Colon);
        return name;
      },
    });
    const { body, boost } = this.OR2<Boosted>([
      { ALT: () => this.SUBRULE(this.text) },
      { ALT: () => ({ body: this.SUBRULE(this.range), boost: this.#boost(3) }) },
      { ALT: () => ({ body: this.SUBRULE(this.group), boost: this.#boost(4) }) },
    ]);
    return { conjunction: undefined, modifier, field, body, boost };
  });

  /** The tilde and the boost may come in either order. */
  private readonly text = this.RULE('text', (): Boosted => {
    const text = this.#oneOf(t.Word, t.Quoted);
    const early = this.OPTION(() => this.CONSUME(t.Tilde));
    const boost = this.#boost(2);
    const late = this.OPTION3({ GATE: () => !early, DEF: () => this.CONSUME2(t.Tilde) });
    const kind = text.tokenType === t.Word ? 'word' : 'quoted';
    return { body: { kind, text, tilde: early ?? late }, boost };
  });

  private readonly range = this.RULE('range', (): Body => {
    const open = this.CONSUME(t.RangeOpen);
    const low = this.SUBRULE(this.bound);
    this.CONSUME(t.To);
    const high = this.SUBRULE2(this.bound);
    return { kind: 'range', parts: [open, low, high, this.CONSUME(t.RangeClose)] };
  });

  private readonly bound = this.RULE('bound', () => this.#oneOf(t.Bound, t.Quoted));

  private readonly group = this.RULE('group', (): Body => {
    this.CONSUME(t.Open);
    const clauses = this.SUBRULE(this.clauses);
    this.CONSUME(t.Close);
    return { kind: 'group', clauses };
  });

  #oneOf(usual: TokenType, other: TokenType): IToken {
    return this.OR({
      DEF: [usual, other].map((type) => ({ ALT: () => this.CONSUME(type) })),
      ERR_MSG: usual.LABEL,
    });
  }

  /** @param place Tells it from the other optional parts of its rule. */
  #boost(place: number): IToken | undefined {
    return this.option(place, () => this.consume(place, t.Boost));
  }
}
