import { compileFault } from './faults.js';
import { endOf, is } from './lexer.js';
import { lowerOptionalRelationships } from './optional-relationships.js';
import * as T from './tokens.js';
import type { Clause, Projection, ProjectionItem, Query, SortItem, YieldItem } from './tree.js';
import { WriteGrammar } from './write-grammar.js';

/** The clauses that read and project, and how clauses make a query. */
export abstract class QueryGrammar extends WriteGrammar {
  protected readonly query = this.rule<Query>('query', () => {
    const first = this.ahead;
    const branches = [this.SUBRULE(this.branch)];
    let all: boolean | undefined;
    this.MANY(() => {
      const union = this.CONSUME(T.K.UNION);
      const keepsAll = this.accept(0, T.K.ALL);
      this.ACTION(() => {
        if ((all ??= keepsAll) === keepsAll) return;
        const message = 'Expected UNION throughout, or UNION ALL throughout.';
        throw compileFault('InvalidClauseComposition', message, this.spot(union));
      });
      branches.push(this.SUBRULE(this.branch));
    });
    return this.node(first, () => ({ branches, all: all ?? true }));
  });

  /** Inside braces, a query may be just the patterns of a MATCH. */
  protected readonly subquery = this.rule<Query>('subquery', () => {
    const first = this.ahead;
    const patternsAlone = (): Query => {
      const match = this.matchBody(false);
      return { branches: [[this.node(first, () => match)]], all: true };
    };
    return this.OR<Query>({
      DEF: [
        { GATE: () => !is(this.ahead.next, T.Equals), ALT: () => this.SUBRULE(this.query) },
        { ALT: patternsAlone },
      ],
      ERR_MSG: 'a pattern or a query',
    });
  });

  private readonly branch = this.rule<Clause[]>('branch', () => {
    const clauses: Clause[][] = [];
    this.AT_LEAST_ONE({
      DEF: () =>
        clauses.push(
          this.OR<Clause[]>([
            { ALT: () => [this.SUBRULE(this.reading)] },
            { ALT: () => [this.SUBRULE(this.writing)] },
            { ALT: () => this.SUBRULE(this.start) },
          ]),
        ),
      ERR_MSG: 'a clause, such as MATCH, CREATE or RETURN',
    });
    return this.ACTION(() => lowerOptionalRelationships(clauses.flat()));
  });

  private readonly reading = this.rule<Clause>('reading', () => {
    const first = this.ahead;
    const match = (): Clause => {
      const optional = this.accept(1, T.K.OPTIONAL);
      this.CONSUME(T.K.MATCH);
      return this.matchBody(optional);
    };
    const unwind = (): Clause => {
      this.CONSUME(T.K.UNWIND);
      const list = this.value();
      this.CONSUME(T.K.AS);
      return { kind: 'unwind', list, variable: this.variable() };
    };
    const passOn = (): Clause => {
      this.CONSUME(T.K.WITH);
      return { kind: 'with', ...this.SUBRULE(this.projection), where: this.where(2) };
    };
    const give = (): Clause => {
      this.CONSUME(T.K.RETURN);
      return { kind: 'return', ...this.SUBRULE(this.projection) };
    };
    const clause = this.OR<Clause>([
      { ALT: match },
      { ALT: unwind },
      { ALT: passOn },
      { ALT: give },
      { ALT: () => this.SUBRULE(this.procedureCall) },
    ]);
    return this.node(first, () => clause);
  });

  private matchBody(optional: boolean): Clause {
    return { kind: 'match', optional, patterns: this.SUBRULE(this.patterns), where: this.where(0) };
  }

  private readonly projection = this.rule<Projection>('projection', () => {
    const listed = (choice: number): ProjectionItem[] =>
      this.separated(choice, T.Comma, () => this.SUBRULE(this.projectionItem));
    const afterStar = (): ProjectionItem[] => {
      this.CONSUME(T.Star);
      return this.after(1, [T.Comma], () => listed(0)) ?? [];
    };
    const distinct = this.accept(0, T.K.DISTINCT);
    const star = this.sees(T.Star);
    const items = this.OR<ProjectionItem[]>({
      DEF: [{ ALT: afterStar }, { ALT: () => listed(1) }],
      ERR_MSG: 'an expression or "*"',
    });
    const orderBy = this.after(2, [T.K.ORDER, T.K.BY], () =>
      this.separated(2, T.Comma, () => this.SUBRULE(this.sortItem)),
    );
    const skip = this.after(3, [T.K.SKIP], () => this.value());
    const limit = this.after(4, [T.K.LIMIT], () => this.value());
    return { distinct, star, items, orderBy: orderBy ?? [], skip, limit };
  });

  private readonly projectionItem = this.rule<ProjectionItem>('projectionItem', () => {
    const first = this.ahead;
    const expression = this.value();
    const alias = this.after(0, [T.K.AS], () => this.word());
    return this.node(first, () => {
      const written = this.text.slice(first.startOffset, endOf(this.LA(0)));
      const name = alias ?? (expression.kind === 'variable' ? expression.name : written);
      return { expression, name };
    });
  });

  private readonly sortItem = this.rule<SortItem>('sortItem', () => {
    const expression = this.value();
    const descending = is(this.ahead, T.K.DESC, T.K.DESCENDING);
    this.accept(0, T.SortOrder);
    return { expression, descending };
  });

  private readonly procedureCall = this.rule<Clause>('procedureCall', () => {
    this.CONSUME(T.K.CALL);
    const procedure = this.SUBRULE(this.dottedName);
    const args = this.after(0, [T.OpenParen], () =>
      this.itemsUntil(T.CloseParen, () => this.value()),
    );
    const everything = (): '*' => {
      this.CONSUME(T.Star);
      return '*';
    };
    const yielded = this.after(1, [T.K.YIELD], () => ({
      yields: this.OR<YieldItem[] | '*'>({
        DEF: [
          { ALT: everything },
          { ALT: () => this.separated(0, T.Comma, () => this.SUBRULE(this.yieldItem)) },
        ],
        ERR_MSG: 'a column of the procedure, or "*"',
      }),
      where: this.where(2),
    }));
    return { kind: 'call', procedure, args, yields: yielded?.yields, where: yielded?.where };
  });

  private readonly yieldItem = this.rule<YieldItem>('yieldItem', () => {
    const first = this.ahead;
    const column = this.word();
    const variable = this.after(0, [T.K.AS], () => this.variable()) ?? column;
    return this.node(first, () => ({ column, variable }));
  });
}
