import { randomPatterns, type Bindings, type Names, type Piece } from './patterns.js';
import { all, any, compare, equal, GIVEN, not, type Plain, type Truth } from './values.js';
import type { Dice, Link, Thing, World } from './world.js';

const ORDERINGS = Object.entries<(sign: number) => boolean>({
  '<': (sign) => sign < 0,
  '<=': (sign) => sign <= 0,
  '>': (sign) => sign > 0,
  '>=': (sign) => sign >= 0,
});
const TEXT_TESTS = [
  ['STARTS WITH', 'startsWith'],
  ['ENDS WITH', 'endsWith'],
  ['CONTAINS', 'includes'],
] as const;

/** Makes the expressions of one query, and keeps its parameters. */
export class Expressions {
  readonly parameters: Record<string, unknown> = {};

  constructor(
    readonly dice: Dice,
    readonly world: World,
  ) {}

  parameter<T extends Plain>([given, value]: [unknown, T]): Piece<T> {
    const name = `p${Object.keys(this.parameters).length}`;
    this.parameters[name] = given;
    return { text: `$${name}`, of: () => value };
  }

  list(least: number): Piece<Plain[]> {
    const items = this.dice.several(least, 4, () => this.#given());
    return this.parameter([items.map(([it]) => it), items.map(([, it]) => it)]);
  }

  /** Something of a node or relationship. */
  subject({ nodes, links }: Names): Piece<Plain> {
    const name = this.dice.pick([...nodes, ...links]);
    const of = (read: (it: Thing) => Plain | undefined) => (row: Bindings) =>
      (row[name] ? read(row[name] as Thing) : null) ?? null;
    if (this.dice.chance(12)) return { text: `id(${name})`, of: of((it) => it.id) };
    if (links.includes(name) && this.dice.chance(15)) {
      return { text: `type(${name})`, of: of((it) => it.names[0]) };
    }
    const key = this.dice.pick(['x', 'y']);
    return { text: `${name}.${key}`, of: of((it) => it.properties[key]) };
  }

  condition(names: Names, depth = 2): Piece<Truth> {
    const { dice } = this;
    if (depth === 0 || dice.chance(45)) return this.#simple(names);
    if (dice.chance(25)) return this.#exists(names, depth);
    const a = this.condition(names, depth - 1);
    if (dice.chance(35)) return { text: `NOT (${a.text})`, of: (row) => not(a.of(row)) };
    const b = this.condition(names, depth - 1);
    const xor = (both: Truth[]): Truth => (both.includes(null) ? null : both[0] !== both[1]);
    const [word, join] = dice.pick(Object.entries({ AND: all, OR: any, XOR: xor }));
    return { text: `(${a.text}) ${word} (${b.text})`, of: (row) => join([a.of(row), b.of(row)]) };
  }

  /** Mostly a value that the graph holds, so that equalities are not all false. */
  #given(): [unknown, Plain] {
    const held = this.dice.pick(this.world.nodes).properties.x;
    return held !== undefined && this.dice.chance(60) ? [held, held] : this.dice.pick(GIVEN);
  }

  #value(names: Names): Piece<Plain> {
    const [name] = names.values;
    if (name && this.dice.chance(50)) return { text: name, of: (row) => row[name] as Plain };
    return this.dice.chance(30) ? this.subject(names) : this.parameter(this.#given());
  }

  #simple(names: Names): Piece<Truth> {
    const { dice } = this;
    if (names.runs.length > 0 && dice.chance(30)) return this.#quantifier(names);
    if (names.nodes.length > 0 && dice.chance(12)) return this.#ofNodes(names);
    const pair = [this.subject(names), this.#value(names)] as const;
    const [a, b] = dice.chance(25) ? [pair[1], pair[0]] : pair;
    const binary = (word: string, test: (a: Plain, b: Plain) => Truth, right = b): Piece<Truth> => {
      return {
        text: `${a.text} ${word} ${right.text}`,
        of: (row) => test(a.of(row), right.of(row)),
      };
    };
    const [[sign, holds], [word, method]] = [dice.pick(ORDERINGS), dice.pick(TEXT_TESTS)];
    const ordered = () =>
      binary(sign, (x, y) => (compare(x, y) === null ? null : holds(compare(x, y)!)));
    return dice.pick<() => Piece<Truth>>([
      () => binary('=', equal),
      () => binary('=', equal),
      () => binary('<>', (x, y) => not(equal(x, y))),
      ordered,
      ordered,
      () =>
        binary(word, (x, y) =>
          typeof x === 'string' && typeof y === 'string' ? x[method](y) : null,
        ),
      () => binary('IN', (x, list) => any((list as Plain[]).map((y) => equal(x, y))), this.list(0)),
      () => ({ text: `${a.text} IS NULL`, of: (row) => a.of(row) === null }),
    ])();
  }

  #ofNodes({ nodes }: Names): Piece<Truth> {
    const [a, b] = [this.dice.pick(nodes), this.dice.pick(nodes)];
    return this.dice.pick<Piece<Truth>>([
      { text: `${a}:B`, of: (row) => (row[a] ? (row[a] as Thing).names.includes('B') : null) },
      { text: `${a} <> ${b}`, of: (row) => (row[a] && row[b] ? row[a] !== row[b] : null) },
    ]);
  }

  #quantifier(names: Names): Piece<Truth> {
    const run = this.dice.pick(names.runs);
    const test = this.#simple({ nodes: [], links: ['each'], runs: [], values: names.values });
    const none = (truths: Truth[]) => not(any(truths));
    const [word, join] = this.dice.pick(Object.entries({ all, any, none }));
    return {
      text: `${word}(each IN ${run} WHERE ${test.text})`,
      of: (row) =>
        row[run] === null
          ? null
          : join((row[run] as Link[]).map((each) => test.of({ ...row, each }))),
    };
  }

  #exists(outer: Names, depth: number): Piece<Truth> {
    const names = structuredClone(outer);
    const patterns = randomPatterns(this.dice, this.world, names, 1);
    const where = this.condition(names, depth - 1);
    return {
      text: `EXISTS { MATCH ${patterns.text} WHERE ${where.text} }`,
      of: (row) => patterns.of(row).some((it) => where.of(it) === true),
    };
  }
}
