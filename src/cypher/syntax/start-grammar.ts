import { AtomGrammar } from './atom-grammar.js';
import { is } from './lexer.js';
import { startsParameter } from './lookahead.js';
import { filterClause, startClause, type StartPoint } from './start-points.js';
import * as T from './tokens.js';
import type { Clause, Expression } from './tree.js';

/** The older dialect's START, which is read as the clauses that it stands for. */
export abstract class StartGrammar extends AtomGrammar {
  protected readonly start = this.rule<Clause[]>('start', () => {
    const first = this.CONSUME(T.K.START);
    const clauses = this.separated(0, T.Comma, () => this.SUBRULE(this.startItem));
    const where = this.where(0);
    return where ? [...clauses, this.node(first, () => filterClause(where))] : clauses;
  });

  private readonly startItem = this.rule<Clause>('startItem', () => {
    const first = this.ahead;
    const variable = this.variable();
    this.CONSUME(T.Equals);
    const word = this.CONSUME(T.ElementWord);
    const point = this.OR<StartPoint>([
      { ALT: () => this.SUBRULE(this.byIds) },
      { ALT: () => this.SUBRULE(this.byIndex) },
    ]);
    this.CONSUME(T.CloseParen);
    return this.node(first, () =>
      startClause(is(word, T.K.NODE) ? 'node' : 'relationship', variable, point),
    );
  });

  private readonly byIds = this.rule<StartPoint>('byIds', () => {
    const all = (): StartPoint => {
      this.CONSUME(T.Star);
      return { by: 'all' };
    };
    const listed = (): StartPoint => {
      const items = this.separated(0, T.Comma, () => this.SUBRULE(this.numeral));
      return { by: 'ids', ids: { kind: 'list', items } };
    };
    this.CONSUME(T.OpenParen);
    return this.OR<StartPoint>({
      DEF: [
        { ALT: all },
        { ALT: listed },
        { ALT: () => ({ by: 'ids', ids: this.SUBRULE(this.parameter) }) },
      ],
      ERR_MSG: 'ids, a parameter or "*"',
    });
  });

  private readonly byIndex = this.rule<StartPoint>('byIndex', () => {
    this.CONSUME(T.Colon);
    const index = this.word();
    const open = this.ahead;
    this.CONSUME(T.OpenParen);
    const lookup = (): StartPoint => {
      const key = this.word();
      this.CONSUME(T.Equals);
      return { by: 'lookup', index, key, value: this.value() };
    };
    // `node:people(name:A*)`, without quotes, is the index's own syntax up to the bracket.
    const unquoted = (): Expression => {
      this.AT_LEAST_ONE({
        GATE: () => this.ahead.next !== open.beyond || !this.sees(T.CloseParen),
        DEF: () => this.CONSUME(T.Anything),
        ERR_MSG: 'key = value, or a query of the index',
      });
      const value = this.text.slice(open.startOffset + 1, this.ahead.startOffset).trim();
      return { kind: 'literal', value };
    };
    return this.OR<StartPoint>({
      DEF: [
        { GATE: () => this.sees(T.Word, T.Equals), ALT: lookup },
        {
          GATE: () => this.sees(T.Text, T.CloseParen) || startsParameter(this.ahead),
          ALT: () => ({ by: 'query', index, query: this.value() }),
        },
        { ALT: () => ({ by: 'query', index, query: unquoted() }) },
      ],
      ERR_MSG: 'key = value, or a query of the index',
    });
  });
}
