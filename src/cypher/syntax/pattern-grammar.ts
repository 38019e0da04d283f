import { compileFault } from './faults.js';
import { is } from './lexer.js';
import { numberOf } from './literals.js';
import { startsNamedPath, startsOlderParameter, startsParameter } from './lookahead.js';
import { markOptional } from './optional-relationships.js';
import { type Rule, TokenGrammar } from './token-grammar.js';
import * as T from './tokens.js';
import type {
  Bound,
  Expression,
  NodePattern,
  Pattern,
  Range,
  RelationshipPattern,
} from './tree.js';

type Chain = Pick<Pattern, 'shortest' | 'nodes' | 'relationships'>;
type Detail = Omit<RelationshipPattern, 'direction'> & { readonly optional: boolean };

const NO_DETAIL: Detail = {
  variable: undefined,
  optional: false,
  types: [],
  range: undefined,
  properties: undefined,
};

export abstract class PatternGrammar extends TokenGrammar {
  protected abstract readonly map: Rule<Expression>;

  protected readonly patterns = this.rule<Pattern[]>('patterns', () =>
    this.separated(0, T.Comma, () => this.SUBRULE(this.pattern)),
  );

  protected readonly pattern = this.rule<Pattern>('pattern', () => {
    const first = this.ahead;
    const variable = this.OPTION({
      GATE: () => startsNamedPath(this.ahead),
      DEF: () => {
        const name = this.variable();
        this.CONSUME(T.Equals);
        return name;
      },
    });
    const chain = this.OR<Chain>({
      DEF: [
        { GATE: () => this.sees(T.Shortest, T.OpenParen), ALT: () => this.shortestChain() },
        { ALT: () => this.SUBRULE(this.chain) },
      ],
      ERR_MSG: 'a pattern, such as (a)-[:KNOWS]->(b)',
    });
    return this.node(first, () => ({ variable, ...chain }));
  });

  private shortestChain(): Chain {
    const word = this.CONSUME(T.Shortest);
    this.CONSUME(T.OpenParen);
    const chain = this.SUBRULE(this.chain);
    this.CONSUME(T.CloseParen);
    return this.ACTION(() => ({ ...chain, shortest: is(word, T.K.SHORTESTPATH) ? 'one' : 'all' }));
  }

  private readonly chain = this.rule<Chain>('chain', () => {
    const nodes = [this.SUBRULE(this.nodePattern)];
    const relationships: RelationshipPattern[] = [];
    this.MANY({
      GATE: () => this.sees(T.Minus) || this.sees(T.Less, T.Minus),
      DEF: () => {
        relationships.push(this.SUBRULE(this.relationshipPattern));
        nodes.push(this.SUBRULE(this.nodePattern));
      },
    });
    return { shortest: undefined, nodes, relationships };
  });

  private readonly nodePattern = this.rule<NodePattern>('nodePattern', () => {
    const first = this.ahead;
    const enclosed = (): NodePattern => {
      this.CONSUME(T.OpenParen);
      const variable = this.option(0, () => this.variable());
      const labels = this.option(1, () => this.SUBRULE(this.labels)) ?? [];
      const properties = this.option(2, () => this.SUBRULE(this.properties));
      this.CONSUME(T.CloseParen, { ERR_MSG: 'a label, a map of properties or ")"' });
      return { variable, labels, properties };
    };
    const node = this.OR<NodePattern>({
      DEF: [
        { ALT: enclosed },
        { ALT: () => ({ variable: this.variable(), labels: [], properties: undefined }) },
      ],
      ERR_MSG: 'a node, such as (n:Person)',
    });
    return this.node(first, () => node);
  });

  private readonly relationshipPattern = this.rule<RelationshipPattern>(
    'relationshipPattern',
    () => {
      const first = this.ahead;
      const left = this.accept(0, T.Less);
      this.CONSUME(T.Minus);
      const detail = this.option(1, () => this.SUBRULE(this.detail)) ?? NO_DETAIL;
      this.CONSUME(T.Minus);
      const right = this.accept(2, T.Greater);
      return this.node(first, () => {
        const { optional, ...rest } = detail;
        const direction = left === right ? 'both' : left ? 'in' : 'out';
        const relationship: RelationshipPattern = { ...rest, direction };
        return optional ? markOptional(relationship) : relationship;
      });
    },
  );

  private readonly detail = this.rule<Detail>('detail', () => {
    this.CONSUME(T.OpenBracket);
    const variable = this.option(0, () => this.variable());
    const optional = this.accept(1, T.Question);
    const types = this.after(2, [T.Colon], () =>
      this.separated(0, T.Pipe, () => this.SUBRULE(this.relationshipType)),
    );
    const range = this.option(3, () => this.SUBRULE(this.range));
    const properties = this.option(4, () => this.SUBRULE(this.properties));
    this.ACTION(() => {
      if (is(this.ahead, T.DotDot) || this.sees(T.Minus, T.Numeral)) this.refuseRange();
    });
    this.CONSUME(T.CloseBracket, { ERR_MSG: 'a type, a range, a map of properties or "]"' });
    return { variable, optional, types: types ?? [], range, properties };
  });

  private readonly relationshipType = this.rule<string>('relationshipType', () => {
    this.accept(0, T.Colon);
    return this.OR<string>({
      DEF: [{ ALT: () => this.word() }, { ALT: () => this.quoted() }],
      ERR_MSG: 'the type of a relationship',
    });
  });

  private readonly range = this.rule<Range>('range', () => {
    const bound = (choice: number): Bound | undefined =>
      this.option(choice, {
        GATE: () => !this.sees(T.OpenBrace) || startsOlderParameter(this.ahead),
        DEF: () => this.SUBRULE(this.bound),
      });
    this.CONSUME(T.Star);
    const min = bound(0);
    const rest = this.after(1, [T.DotDot], () => ({ max: bound(2) }));
    return { min: min ?? 1, max: rest ? rest.max : min };
  });

  private readonly bound = this.rule<Bound>('bound', () => {
    const hops = (): number => {
      const token = this.CONSUME(T.Numeral);
      return this.ACTION(() => {
        const value = numberOf(token.image, false, this.spot(token));
        const whole = typeof value === 'bigint' && value <= Number.MAX_SAFE_INTEGER;
        return whole ? Number(value) : this.refuseRange(token);
      });
    };
    return this.OR<Bound>([{ ALT: hops }, { ALT: () => this.SUBRULE(this.parameter) }]);
  });

  private refuseRange(token = this.LA(1)): never {
    const message = 'Expected a range of whole numbers from 0 up, such as *, *2 or *1..3.';
    throw compileFault('InvalidRelationshipPattern', message, this.spot(token));
  }

  protected readonly properties = this.rule<Expression>('properties', () =>
    this.OR<Expression>([
      {
        GATE: () => startsParameter(this.ahead),
        ALT: () => this.SUBRULE(this.parameter),
      },
      { ALT: () => this.SUBRULE(this.map) },
    ]),
  );
}
