import type { Plain } from './values.js';
import type { Dice, Link, Thing, World } from './world.js';

/** The variables of one row. */
export type Bindings = Readonly<Record<string, Thing | Link[] | Plain>>;

/** A piece of a query: its text, and what it means. */
export interface Piece<T> {
  readonly text: string;
  of(row: Bindings): T;
}

/** The variables in scope, by what they hold. */
export interface Names {
  readonly nodes: string[];
  readonly links: string[];
  readonly runs: string[];
  readonly values: string[];
}

/** A row, and the relationships that its clause has used. */
type Partial = readonly [Bindings, readonly Link[]];
type Extend = (partial: Partial) => Partial[];

let named = 0;

/** Random patterns for one MATCH, which try every way to match. They add to `names`. */
export function randomPatterns(
  dice: Dice,
  world: World,
  names: Names,
  most = 3,
): Piece<Bindings[]> {
  const earlierLinks = [...names.links];
  const steps: Extend[] = [];
  const bind = (row: Bindings, name: string, value: Thing): Bindings[] =>
    name in row && row[name] !== value ? [] : [{ ...row, [name]: value }];
  const node = (reuse: number) => {
    const isOld = names.nodes.length > 0 && dice.chance(reuse);
    const name = isOld ? dice.pick(names.nodes) : `n${++named}`;
    if (!isOld) names.nodes.push(name);
    const labels = dice.pick([[], [], [], ['A'], ['A'], ['B']]);
    const at = (row: Bindings, it: Thing): Bindings[] =>
      labels.every((label) => it.names.includes(label)) ? bind(row, name, it) : [];
    return { name, at, text: `(${name}${labels.map((label) => `:${label}`).join('')})` };
  };
  const chain = (length: number): string => {
    const first = node(75);
    steps.push(([row, used]) =>
      world.nodes.flatMap((it) => first.at(row, it)).map((next) => [next, used]),
    );
    let [text, from] = [first.text, first.name];
    for (let hop = 0; hop < length; hop++) {
      const [near, far, edge] = [from, node(20), randomEdge(dice, world)];
      const old = !edge.range && dice.chance(20) ? earlierLinks.pop() : undefined;
      const name = old ?? `r${++named}`;
      if (old === undefined) names[edge.range ? 'runs' : 'links'].push(name);
      steps.push(([row, used]) =>
        edge.trails(row[near] as Thing, used, []).flatMap(([end, trail]) => {
          const rows = edge.range ? [{ ...row, [name]: trail }] : bind(row, name, trail[0]!);
          return rows
            .flatMap((it) => far.at(it, end))
            .map((it): Partial => [it, [...used, ...trail]]);
        }),
      );
      [text, from] = [text + edge.text(name) + far.text, far.name];
    }
    return text;
  };
  const length = dice.below(most + 1);
  const chains = [
    chain(length),
    ...(length < most && dice.chance(25) ? [chain(dice.below(2))] : []),
  ];
  return {
    text: chains.join(', '),
    of: (row) =>
      steps.reduce<Partial[]>((all, step) => all.flatMap(step), [[row, []]]).map(([it]) => it),
  };
}

function randomEdge(dice: Dice, { links }: World) {
  const direction = dice.pick(['out', 'in', 'both'] as const);
  const types = dice.pick([[], [], ['R'], ['S'], ['R', 'S']]);
  const range = dice.chance(25)
    ? dice.pick([
        [0, 1],
        [1, 2],
        [1, 3],
        [2, 2],
        [0, 2],
      ])
    : undefined;
  const [least = 1, most = 1] = range ?? [];
  const trails = (at: Thing, used: readonly Link[], trail: Link[]): [Thing, Link[]][] => {
    const onward = (trail.length < most ? links : []).flatMap((link) => {
      if (used.includes(link) || trail.includes(link)) return [];
      if (types.length > 0 && !types.includes(link.names[0]!)) return [];
      if (direction !== 'in' && link.start === at) return trails(link.end, used, [...trail, link]);
      return direction !== 'out' && link.end === at
        ? trails(link.start, used, [...trail, link])
        : [];
    });
    return trail.length >= least ? [[at, trail], ...onward] : onward;
  };
  const inside = `${types.length > 0 ? `:${types.join('|')}` : ''}${range ? `*${least}..${most}` : ''}`;
  const text = (name: string) =>
    `${direction === 'in' ? '<' : ''}-[${name}${inside}]-${direction === 'out' ? '>' : ''}`;
  return { range, trails, text };
}
