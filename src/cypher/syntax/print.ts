/** The tree as text, in today's dialect. Parsing the text gives the same tree. */
import { PRECEDENCE } from './precedence.js';
import { printCommand } from './print-command.js';
import {
  inBackticks,
  printLabels,
  printLiteral,
  printParameter,
  printVariable,
  printWord,
} from './print-names.js';
import type * as Tree from './tree.js';

/** The text with what leads it, if there is an expression. */
function after(lead: string, expression: Tree.Expression | undefined): string {
  return expression ? `${lead}${printExpression(expression)}` : '';
}

function listed<T>(items: readonly T[], print: (item: T) => string): string {
  return items.map((item) => print(item)).join(', ');
}

function isNumber(e: Tree.Expression): boolean {
  return e.kind === 'literal' && (typeof e.value === 'number' || typeof e.value === 'bigint');
}

function levelOf(e: Tree.Expression): number {
  if (e.kind === 'logical' || e.kind === 'binary') return PRECEDENCE[e.operator];
  if (e.kind === 'not' || e.kind === 'pattern') return PRECEDENCE.NOT;
  if (e.kind === 'is-null') return PRECEDENCE['IS NULL'];
  return e.kind === 'sign' || isNumber(e) ? PRECEDENCE.sign : PRECEDENCE.atom;
}

/** In parentheses, unless it binds at least this tightly. */
function operand(e: Tree.Expression, level: number): string {
  return levelOf(e) >= level ? printExpression(e) : `(${printExpression(e)})`;
}

function printEntry({ key, value }: Tree.MapEntry): string {
  return `${printWord(key)}: ${printExpression(value)}`;
}

function iteration({ variable, list }: { variable: string; list: Tree.Expression }): string {
  return `${printVariable(variable)} IN ${printExpression(list)}`;
}

function dotted(name: string): string {
  return name.split('.').map(printVariable).join('.');
}

type Operation = Tree.ExpressionOf<
  'logical' | 'not' | 'sign' | 'is-null' | 'binary' | 'property' | 'index' | 'slice' | 'has-labels'
>;

function printOperation(e: Operation): string {
  const level = levelOf(e);
  switch (e.kind) {
    case 'logical':
      return e.operands.map((each) => operand(each, level + 1)).join(` ${e.operator} `);
    case 'not':
      return `NOT ${operand(e.operand, level)}`;
    case 'sign':
      return `${e.operator}${operand(e.operand, PRECEDENCE.atom)}`;
    case 'is-null':
      return `${operand(e.operand, level)} IS ${e.negated ? 'NOT ' : ''}NULL`;
    case 'binary': {
      const left = operand(e.left, level === PRECEDENCE['='] ? level + 1 : level);
      return `${left} ${e.operator} ${operand(e.right, level + 1)}`;
    }
    case 'property':
      return `${operand(e.subject, level)}.${printWord(e.key)}`;
    case 'index':
      return `${operand(e.subject, level)}[${printExpression(e.index)}]`;
    case 'slice':
      return `${operand(e.subject, level)}[${after('', e.from)}..${after('', e.to)}]`;
    case 'has-labels': {
      const subject = operand(e.subject, level);
      return `${e.subject.kind === e.kind ? `(${subject})` : subject}${printLabels(e.labels)}`;
    }
  }
}

function printList({ items }: Tree.ExpressionOf<'list'>): string {
  const text = listed(items, printExpression);
  // `[x IN list]` would be a comprehension.
  return items.length === 1 && /^(?:(?:`[^`]*`)+|[^ ]+) IN /.test(text)
    ? `[(${text})]`
    : `[${text}]`;
}

function printMapProjection(e: Tree.ExpressionOf<'map-projection'>): string {
  const subject = printExpression(e.subject);
  const entries = [...(e.allProperties ? ['.*'] : []), ...e.entries.map(printEntry)];
  // `count { }` would be a subquery.
  return `${/^(count|exists)$/i.test(subject) ? inBackticks(subject) : subject} {${entries.join(', ')}}`;
}

export function printExpression(e: Tree.Expression): string {
  switch (e.kind) {
    case 'literal':
      return printLiteral(e.value);
    case 'parameter':
      return printParameter(e.name);
    case 'variable':
      return printVariable(e.name);
    case 'list':
      return printList(e);
    case 'map':
      return `{${listed(e.entries, printEntry)}}`;
    case 'map-projection':
      return printMapProjection(e);
    case 'function':
      return `${dotted(e.name)}(${listed(e.args, printExpression)})`;
    case 'aggregate':
      return `${e.name}(${e.distinct ? 'DISTINCT ' : ''}${listed(e.args, printExpression) || '*'})`;
    case 'case': {
      const branches = e.branches.map((b) => after(' WHEN ', b.when) + after(' THEN ', b.result));
      return `CASE${after(' ', e.subject)}${branches.join('')}${after(' ELSE ', e.otherwise)} END`;
    }
    case 'list-comprehension':
      return `[${iteration(e)}${after(' WHERE ', e.where)}${after(' | ', e.result)}]`;
    case 'quantifier':
      return `${e.quantifier}(${iteration(e)}${after(' WHERE ', e.where)})`;
    case 'reduce': {
      const start = `${printVariable(e.accumulator)} = ${printExpression(e.initial)}`;
      return `reduce(${start}, ${iteration(e)}${after(' | ', e.step)})`;
    }
    case 'pattern-comprehension':
      return `[${printPattern(e.pattern)}${after(' WHERE ', e.where)}${after(' | ', e.result)}]`;
    case 'pattern':
      return printPattern(e.pattern);
    case 'subquery':
      return `${e.yields.toUpperCase()} { ${printQuery(e.query)} }`;
    default:
      return printOperation(e);
  }
}

function printRange({ min, max }: Tree.Range): string {
  const bound = (b: Tree.Bound): string =>
    typeof b === 'number' ? `${b}` : printParameter(b.name);
  if (max === undefined) return min === 1 ? '*' : `*${bound(min)}..`;
  return bound(min) === bound(max) ? `*${bound(min)}` : `*${bound(min)}..${bound(max)}`;
}

/** What is inside the brackets of a node or a relationship. */
function inside(part: Tree.NodePattern | Tree.RelationshipPattern, marks: string): string {
  const head = `${part.variable === undefined ? '' : printVariable(part.variable)}${marks}`;
  return `${head}${after(head === '' ? '' : ' ', part.properties)}`;
}

function printRelationship(relationship: Tree.RelationshipPattern): string {
  const { types, range, direction } = relationship;
  const typed = types.length > 0 ? `:${types.map(printWord).join('|')}` : '';
  const hops = range ? printRange(range) : '';
  const detail = inside(relationship, `${typed}${hops}`);
  const line = detail === '' ? '--' : `-[${detail}]-`;
  return `${direction === 'in' ? '<' : ''}${line}${direction === 'out' ? '>' : ''}`;
}

export function printPattern({ variable, shortest, nodes, relationships }: Tree.Pattern): string {
  const chain = nodes
    .map((node, at) => {
      const next = relationships[at];
      return `(${inside(node, printLabels(node.labels))})${next ? printRelationship(next) : ''}`;
    })
    .join('');
  const finder = shortest === 'one' ? 'shortestPath' : 'allShortestPaths';
  const named = variable === undefined ? '' : `${printVariable(variable)} = `;
  return `${named}${shortest ? `${finder}(${chain})` : chain}`;
}

function printProjection(projection: Tree.Projection): string {
  const { distinct, star, items, orderBy, skip, limit } = projection;
  const columns = items.map(({ expression, name }) => {
    const same = expression.kind === 'variable' && expression.name === name;
    return `${printExpression(expression)}${same ? '' : ` AS ${printVariable(name)}`}`;
  });
  const keys = listed(
    orderBy,
    (key) => after('', key.expression) + (key.descending ? ' DESC' : ''),
  );
  return [
    distinct ? 'DISTINCT ' : '',
    [...(star ? ['*'] : []), ...columns].join(', '),
    keys && ` ORDER BY ${keys}`,
    after(' SKIP ', skip),
    after(' LIMIT ', limit),
  ].join('');
}

function printSetItem(item: Tree.SetItem): string {
  switch (item.kind) {
    case 'set-property': {
      const target = printExpression({ kind: 'property', subject: item.subject, key: item.key });
      return `${target}${after(' = ', item.value)}`;
    }
    case 'replace-properties':
      return `${printVariable(item.variable)}${after(' = ', item.value)}`;
    case 'merge-properties':
      return `${printVariable(item.variable)}${after(' += ', item.value)}`;
    case 'add-labels':
    case 'remove-labels':
      return `${printVariable(item.variable)}${printLabels(item.labels)}`;
  }
}

/** A clause that removes a label was a REMOVE, so it sets properties only to null. */
function printSet(items: readonly Tree.SetItem[]): string {
  if (!items.some(({ kind }) => kind === 'remove-labels'))
    return `SET ${listed(items, printSetItem)}`;
  return `REMOVE ${listed(items, (item) => printSetItem(item).replace(/ = null$/, ''))}`;
}

function printCall({ procedure, args, yields, where }: Tree.CallClause): string {
  const column = (item: Tree.YieldItem): string =>
    printWord(item.column) +
    (item.variable === item.column ? '' : ` AS ${printVariable(item.variable)}`);
  const yielded = typeof yields === 'object' ? listed(yields, column) : yields;
  const given = args ? `(${listed(args, printExpression)})` : '';
  return `CALL ${dotted(procedure)}${given}${yielded ? ` YIELD ${yielded}` : ''}${after(' WHERE ', where)}`;
}

export function printClause(clause: Tree.Clause): string {
  switch (clause.kind) {
    case 'match': {
      const word = clause.optional ? 'OPTIONAL MATCH' : 'MATCH';
      return `${word} ${listed(clause.patterns, printPattern)}${after(' WHERE ', clause.where)}`;
    }
    case 'unwind':
      return `UNWIND ${printExpression(clause.list)} AS ${printVariable(clause.variable)}`;
    case 'with':
      return `WITH ${printProjection(clause)}${after(' WHERE ', clause.where)}`;
    case 'return':
      return `RETURN ${printProjection(clause)}`;
    case 'call':
      return printCall(clause);
    case 'create':
      return `CREATE ${listed(clause.patterns, printPattern)}`;
    case 'merge': {
      const on = (event: string, items: readonly Tree.SetItem[]): string =>
        items.length > 0 ? ` ON ${event} ${printSet(items)}` : '';
      const actions = on('CREATE', clause.onCreate) + on('MATCH', clause.onMatch);
      return `MERGE ${printPattern(clause.pattern)}${actions}`;
    }
    case 'set':
      return printSet(clause.items);
    case 'delete':
      return `${clause.detach ? 'DETACH ' : ''}DELETE ${listed(clause.targets, printExpression)}`;
    case 'foreach':
      return `FOREACH (${iteration(clause)} | ${clause.clauses.map(printClause).join(' ')})`;
  }
}

function printQuery({ branches, all }: Tree.Query): string {
  const texts = branches.map((clauses) => clauses.map(printClause).join(' '));
  return texts.join(all ? ' UNION ALL ' : ' UNION ');
}

export function print(statement: Tree.Statement): string {
  if (statement.kind !== 'query') return printCommand(statement);
  return `${statement.explain ? 'EXPLAIN ' : ''}${printQuery(statement.query)}`;
}
