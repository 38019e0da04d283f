import type { IOrAlt, TokenType } from 'chevrotain';
import { quote } from '../../core/describe.js';
import { compileFault } from './faults.js';
import { is } from './lexer.js';
import { startsSchemaCommand } from './lookahead.js';
import { QueryGrammar } from './query-grammar.js';
import * as T from './tokens.js';
import type { Expression, Pattern, SchemaCommand, SchemaTarget, Statement } from './tree.js';

function targetOf(pattern: Pattern, keys: readonly Expression[]): SchemaTarget {
  const { nodes, relationships } = pattern;
  const [relationship] = relationships;
  const subject = relationship ?? nodes[0];
  const names = [...nodes.flatMap((node) => node.labels), ...(relationship?.types ?? [])];
  const [label] = relationship?.types ?? names;
  const plain = [...nodes, ...relationships].every((part) => !part.properties);
  if (
    label === undefined ||
    names.length > 1 ||
    nodes.length > 2 ||
    !plain ||
    relationship?.range
  ) {
    const message = 'Expected one label, as in (n:Person), or one type, as in ()-[r:KNOWS]-().';
    throw compileFault('UnexpectedSyntax', message, pattern);
  }
  const properties = keys.map((key) => {
    const owner = key.kind === 'property' && key.subject.kind === 'variable' && key.subject.name;
    if (key.kind === 'property' && owner === subject?.variable) return key.key;
    const message = `Expected a property of the variable of ${quote(label)}, as in n.name.`;
    throw compileFault('UnexpectedSyntax', message, key);
  });
  return { element: relationship ? 'relationship' : 'node', label, properties };
}

/** The whole grammar: a query, or a command on an index or a constraint. */
export class StatementGrammar extends QueryGrammar {
  readonly statement = this.rule<Statement>('statement', () => {
    const first = this.ahead;
    const query = (): Statement => {
      const explain = this.accept(0, T.K.EXPLAIN);
      return { kind: 'query', explain, query: this.SUBRULE(this.query) };
    };
    const statement = this.OR<Statement>({
      DEF: [
        { GATE: () => startsSchemaCommand(this.ahead), ALT: () => this.SUBRULE(this.command) },
        { ALT: query },
      ],
      ERR_MSG: 'a clause, such as MATCH, CREATE or RETURN',
    });
    const whole = this.node(first, () => statement);
    const ended = this.accept(1, T.Semicolon);
    const more = ended ? 'one statement alone' : 'another clause or the end of the query';
    this.CONSUME(T.End, { ERR_MSG: more });
    return whole;
  });

  readonly loneExpression = this.rule<Expression>('loneExpression', () => {
    const expression = this.value();
    this.CONSUME(T.End, { ERR_MSG: 'an operator or the end of the expression' });
    return expression;
  });

  private readonly command = this.rule<SchemaCommand>('command', () =>
    this.OR<SchemaCommand>([
      { ALT: () => this.SUBRULE(this.creation) },
      { ALT: () => this.SUBRULE(this.dropping) },
    ]),
  );

  private readonly creation = this.rule<SchemaCommand>('creation', () => {
    this.CONSUME(T.K.CREATE);
    this.accept(0, T.K.RANGE);
    this.accept(1, T.K.BTREE);
    const object = this.object();
    const name = this.OPTION2({ GATE: () => this.seesName(), DEF: () => this.word() });
    const ifNotExists = this.accept(3, T.K.IF, T.K.NOT, T.K.EXISTS);
    return { kind: 'create-schema', object, name, target: this.target(object), ifNotExists };
  });

  private readonly dropping = this.rule<SchemaCommand>('dropping', () => {
    this.CONSUME(T.K.DROP);
    const object = this.object();
    const which = this.OR1<{ name: string | undefined; target: SchemaTarget | undefined }>({
      DEF: [
        { GATE: () => this.seesName(), ALT: () => ({ name: this.word(), target: undefined }) },
        { ALT: () => ({ name: undefined, target: this.target(object) }) },
      ],
      ERR_MSG: 'a name',
    });
    return { kind: 'drop-schema', object, ...which, ifExists: this.accept(0, T.K.IF, T.K.EXISTS) };
  });

  private object(): SchemaCommand['object'] {
    return this.CONSUME(T.SchemaObject).tokenType === T.K.INDEX ? 'index' : 'constraint';
  }

  private seesName(): boolean {
    const begins = is(this.ahead, T.K.FOR, T.K.ON) && is(this.ahead.next, T.OpenParen, T.Colon);
    return !begins && !this.sees(T.K.IF, T.K.NOT);
  }

  private target(object: SchemaCommand['object']): SchemaTarget {
    return this.OR<SchemaTarget>({
      DEF: [
        {
          GATE: () => object === 'index' && this.sees(T.K.ON),
          ALT: () => this.SUBRULE(this.olderIndexTarget),
        },
        { GATE: () => object === 'index', ALT: () => this.SUBRULE(this.indexTarget) },
        { ALT: () => this.SUBRULE(this.constraintTarget) },
      ],
      ERR_MSG: 'FOR',
    });
  }

  private readonly olderIndexTarget = this.rule<SchemaTarget>('olderIndexTarget', () => {
    this.expect(T.K.ON, T.Colon);
    const label = this.word();
    this.CONSUME(T.OpenParen);
    const properties = this.separated(0, T.Comma, () => this.word());
    this.CONSUME(T.CloseParen);
    return { element: 'node', label, properties };
  });

  private readonly indexTarget = this.rule<SchemaTarget>('indexTarget', () => {
    this.CONSUME(T.K.FOR);
    const pattern = this.SUBRULE(this.pattern);
    this.CONSUME(T.K.ON);
    const keys = this.SUBRULE(this.keys);
    return this.ACTION(() => targetOf(pattern, keys));
  });

  private readonly constraintTarget = this.rule<SchemaTarget>('constraintTarget', () => {
    const either = (...types: TokenType[]): IOrAlt<unknown>[] =>
      types.map((type) => ({ ALT: () => this.CONSUME(type) }));
    this.OR(either(T.K.FOR, T.K.ON));
    const pattern = this.SUBRULE(this.pattern);
    this.OR1(either(T.K.REQUIRE, T.K.ASSERT));
    const keys = this.SUBRULE(this.keys);
    this.CONSUME(T.K.IS);
    this.accept(0, T.ElementWord);
    this.CONSUME(T.K.UNIQUE);
    return this.ACTION(() => targetOf(pattern, keys));
  });

  private readonly keys = this.rule<Expression[]>('keys', () => {
    const several = (): Expression[] => {
      this.CONSUME(T.OpenParen);
      const keys = this.separated(0, T.Comma, () => this.SUBRULE(this.postfixed));
      this.CONSUME(T.CloseParen);
      return keys;
    };
    return this.OR<Expression[]>({
      DEF: [{ ALT: several }, { ALT: () => [this.SUBRULE(this.postfixed)] }],
      ERR_MSG: 'a property, such as n.name',
    });
  });

  constructor() {
    super();
    this.performSelfAnalysis();
  }
}
