import type { Clause, Expression, Pattern, SetItem } from '../../syntax/tree.js';
import { someExpression } from '../../syntax/walk.js';

/** What some clauses may read and write, as a kind and a name. A name of `*` is any. */
interface Footprint {
  readonly reads: Mark[];
  readonly writes: Mark[];
}

type Mark = readonly [kind: 'key' | 'label' | 'type' | '*', name: string];

const ANYTHING: Mark = ['*', '*'];

/**
 * Whether it matters if each run of clauses is done for all rows before the next run, rather than
 * all clauses for one row before the next row. In doubt, it does.
 */
export function interfere(runs: readonly (readonly Clause[])[]): boolean {
  const prints = runs.map(footprintOf);
  return prints.some(({ writes }, at) =>
    prints.some(
      (other, otherAt) => at !== otherAt && overlap(writes, [...other.reads, ...other.writes]),
    ),
  );
}

/** Whether an expression in the clauses holds a pattern, which any of their changes may alter. */
export function readsPatterns(clauses: readonly Clause[]): boolean {
  return footprintOf(clauses).reads.includes(ANYTHING);
}

/** Whether the clauses may change a property or a label that the expression reads. */
export function alter(clauses: readonly Clause[], expression: Expression): boolean {
  const print = footprintOf([]);
  addReads(expression, print);
  return overlap(
    footprintOf(clauses).writes,
    print.reads.filter((mark) => mark !== ANYTHING),
  );
}

function footprintOf(clauses: readonly Clause[]): Footprint {
  const print: Footprint = { reads: [], writes: [] };
  for (const clause of clauses) addClause(clause, print);
  return print;
}

function overlap(some: readonly Mark[], others: readonly Mark[]): boolean {
  const alike = (a: string, b: string): boolean => a === b || a === '*' || b === '*';
  return some.some((a) => others.some((b) => alike(a[0], b[0]) && alike(a[1], b[1])));
}

function addClause(clause: Clause, print: Footprint): void {
  switch (clause.kind) {
    case 'set':
      return clause.items.forEach((item) => addItem(item, print));
    case 'create':
      return clause.patterns.forEach((pattern) => addPattern(pattern, print));
    case 'merge':
      addPattern(clause.pattern, print);
      return [...clause.onCreate, ...clause.onMatch].forEach((item) => addItem(item, print));
    case 'foreach':
      addReads(clause.list, print);
      return clause.clauses.forEach((inner) => addClause(inner, print));
    default:
      print.writes.push(ANYTHING);
  }
}

function addPattern({ nodes, relationships }: Pattern, print: Footprint): void {
  for (const { labels, properties } of nodes) {
    print.writes.push(...labels.map((label): Mark => ['label', label]));
    // A bare node beside a relationship is found only by way of that relationship.
    if (labels.length === 0 && (properties || nodes.length === 1))
      print.writes.push(['label', '*']);
  }
  for (const { types } of relationships) print.writes.push(['type', types.join()]);
  for (const { properties } of [...nodes, ...relationships]) {
    if (properties === undefined) continue;
    addReads(properties, print);
    if (properties.kind !== 'map') continue;
    print.reads.push(...properties.entries.map(({ key }): Mark => ['key', key]));
  }
}

function addItem(item: SetItem, print: Footprint): void {
  if ('labels' in item) {
    print.writes.push(...item.labels.map((label): Mark => ['label', label]));
    return;
  }
  addReads(item.value, print);
  if (item.kind === 'set-property') addReads(item.subject, print);
  print.writes.push(['key', item.kind === 'set-property' ? item.key : '*']);
}

function addReads(expression: Expression, { reads }: Footprint): void {
  someExpression(expression, (it) => {
    if (it.kind === 'property') reads.push(['key', it.key]);
    else if (it.kind === 'index' || it.kind === 'map-projection') reads.push(['key', '*']);
    else if (it.kind === 'has-labels') reads.push(['label', '*']);
    else if (it.kind === 'subquery' || it.kind === 'pattern-comprehension') reads.push(ANYTHING);
    else if (it.kind === 'function' && it.name === 'labels') reads.push(['label', '*']);
    else if (it.kind === 'function' && ['keys', 'properties'].includes(it.name)) {
      reads.push(['key', '*']);
    }
    return false;
  });
}
