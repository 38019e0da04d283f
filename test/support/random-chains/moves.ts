import { absent, gte, not, or } from 'kithgraph';
import type { AnyRelationship, Chain, Filter, Graph } from 'kithgraph';
import type { Check, NodeCheck, Range, Recipe, Start } from './recipes.js';
import { distinct, few, hop, rowAt, sorted, type Row } from './rows.js';
import { follow, Gem, Item, type Edge, type Point, type World } from './world.js';

/** Aliases are made up as a test runs, so the type takes any. */
export type AnyChain = Chain<Item, Edge, Record<string, Item>>;

/** Some calls, both as kithgraph is given them and as a plain walk in memory takes them. */
export interface Move {
  build(chain: AnyChain): AnyChain;
  walk(rows: Row[]): Row[];
}

export interface Setting {
  readonly graph: Graph;
  readonly world: World;
  /** The entity of node 1. */
  readonly first: Item;
}

/** What is known of a chain without its rows. It decides which calls are allowed next. */
export class Scope {
  /** Each alias, and whether a relationship has the alias `NAME-r` beside it. */
  aliases = new Map<string, boolean>();
  /** The aliases of the current node. */
  here: string[] = [];
  /** Those of an enclosing chain, which a custom step cannot see. */
  hidden: string[] = [];
  via = false;
  ordered = false;
  keepsPaths = true;
  /** How many `orderBy` calls came in a row. */
  run = 0;
  named = 0;
  seen = new Set<'distinct' | 'slice'>();

  pick(index: number | null): string | undefined {
    const names = [...this.aliases.keys()].filter((name) => !this.hidden.includes(name));
    return index === null ? undefined : names[index % names.length];
  }

  moved(via: boolean): void {
    Object.assign(this, { via, here: [], run: 0 });
  }
}

const NOTHING: Move = { build: (chain) => chain, walk: (rows) => rows };
const loose = (chain: Chain<Item, AnyRelationship, never> | object) => chain as AnyChain;

/** The chain for some recipes, and its rows. Recipes that it could not take are left out. */
export function run(setting: Setting, start: Start, steps: Recipe[]) {
  const { graph, world, first } = setting;
  const scope = new Scope();
  const scans = start === 'Item' || start === 'Gem';
  scope.via = !scans;
  const move = movesOf(setting, steps, scope);
  const rows = scans
    ? world.points.filter(({ labels }) => labels.includes(start)).map(rowAt)
    : hop(world, [rowAt(world.points[0]!)], start);
  const chain = scans ? graph.repository(start === 'Gem' ? Gem : Item).all() : first[start];
  return { scope, rows: move.walk(rows), chain: move.build(loose(chain)) };
}

function movesOf(setting: Setting, steps: Recipe[], scope: Scope): Move {
  const moves = steps.map((step) => moveOf(setting, step, scope));
  return {
    build: (start) => moves.reduce((chain, move) => move.build(chain), start),
    walk: (start) => moves.reduce((rows, move) => move.walk(rows), start),
  };
}

function keep(build: (chain: AnyChain) => object, test: (row: Row) => boolean): Move {
  return { build: (chain) => loose(build(chain)), walk: (rows) => rows.filter(test) };
}

function moveOf(setting: Setting, step: Recipe, scope: Scope): Move {
  const { world } = setting;
  switch (step.call) {
    case 'hop':
      scope.moved(true);
      return {
        build: (chain) => loose(chain.hop(step.route)),
        walk: (rows) => hop(world, rows, step.route),
      };
    case 'where':
      return keep(
        (chain) => chain.where(filterOf(step.check)),
        (row) => fits(row.point, step.check),
      );
    case 'whereRel':
      if (!scope.via) return NOTHING;
      return keep(
        (chain) => chain.whereRel({ weight: conditionOf(step.check) }),
        (row) => passes(row.via!.weight, step.check),
      );
    case 'whereHasMatching':
      return keep(
        (chain) => chain[step.wanted ? 'whereHas' : 'whereHasNo'](step.route, filterOf(step.check)),
        (row) =>
          follow(world, row.point.id, step.route).some(([, far]) => fits(far, step.check)) ===
          step.wanted,
      );
    case 'whereHas': {
      const inner = Object.assign(new Scope(), structuredClone({ ...scope }));
      inner.moved(true);
      const move = movesOf(setting, step.steps, inner);
      const from = (row: Row) => ({ ...rowAt(row.point), aliases: row.aliases });
      return keep(
        (chain) =>
          chain[step.wanted ? 'whereHas' : 'whereHasNo'](step.route, (it) => move.build(loose(it))),
        (row) => move.walk(hop(world, [from(row)], step.route)).length > 0 === step.wanted,
      );
    }
    case 'matchTo':
    case 'except':
      return keep(
        (chain) => chain[step.call](step.ids),
        (row) => step.ids.includes(row.point.id) === (step.call === 'matchTo'),
      );
    case 'exceptAlias': {
      const name = scope.pick(step.alias);
      if (name === undefined) return NOTHING;
      return keep(
        (chain) => chain.except(name),
        (row) => row.point !== row.aliases[name]!.point,
      );
    }
    case 'exceptChain': {
      const other = run(setting, step.start, step.steps);
      return keep(
        (chain) => chain.except(other.chain),
        (row) => !other.rows.some(({ point }) => point === row.point),
      );
    }
    case 'as': {
      const [name, via] = [`a${scope.named++}`, scope.via];
      scope.aliases.set(name, via);
      scope.here.push(name);
      return {
        build: (chain) => loose(chain.as(name, via ? `${name}-r` : undefined)),
        walk: (rows) => rows.map((row) => ({ ...row, aliases: { ...row.aliases, [name]: row } })),
      };
    }
    case 'distinct':
      return distinctMove(scope);
    case 'orderBy': {
      const { key, descending } = step;
      const [of, at] = [scope.pick(step.alias), scope.run++];
      scope.ordered = true;
      return {
        build: (chain) => chain.orderBy<string>(key, descending ? 'desc' : 'asc', { of }),
        walk: (rows) =>
          rows.map((row) => {
            const value = (of === undefined ? row : row.aliases[of]!).point[key];
            return { ...row, keys: row.keys.toSpliced(at, 0, { value, descending }) };
          }),
      };
    }
    case 'offset':
    case 'limit':
      scope.run = 0;
      scope.seen.add('slice');
      return {
        build: (chain) => chain[step.call](step.count),
        walk: (rows) =>
          step.call === 'limit'
            ? sorted(rows).slice(0, step.count)
            : sorted(rows).slice(step.count),
      };
    case 'through': {
      const { hidden } = scope;
      const outer = (scope.hidden = [...scope.aliases.keys()]);
      const move = movesOf(setting, step.steps, scope);
      scope.aliases = new Map([...scope.aliases].filter(([name]) => outer.includes(name)));
      scope.here = scope.here.filter((name) => outer.includes(name));
      scope.hidden = hidden;
      return { ...move, build: (chain) => loose(chain.through((it) => move.build(loose(it)))) };
    }
    case 'hops':
      return hopsMove(setting, step, scope);
    case 'repeat':
      return repeatMove(setting, step, scope);
  }
}

function distinctMove(scope: Scope): Move {
  const kept = [...scope.here];
  Object.assign(scope, { via: false, run: 0, keepsPaths: true });
  scope.aliases = new Map(kept.map((name) => [name, false]));
  scope.seen.add('distinct');
  const named = (row: Row) => Object.fromEntries(kept.map((name) => [name, row]));
  return {
    build: (chain) => loose(chain.distinct()),
    walk: (rows) => distinct(rows).map((row) => ({ ...row, aliases: named(row) })),
  };
}

function hopsMove(setting: Setting, step: Recipe & { call: 'hops' }, scope: Scope): Move {
  const { route, range, then } = step;
  const body = movesOf(setting, [{ call: 'hop', route }, ...step.filters], scope);
  scope.moved(false);
  const isTrail = ({ legs }: Row) => new Set(legs.flat()).size === legs.length;
  const round = (rows: Row[]) =>
    body.walk(rows).filter((row) => isTrail(row) && (!then || passes(row.via!.weight, then)));
  return {
    build(chain) {
      const deep = body.build(chain).hops(depthOf(range));
      return then ? deep.whereRel({ weight: conditionOf(then) }) : deep;
    },
    walk: (rows) => few(rows.flatMap((row) => recurse(row, range, round))),
  };
}

function repeatMove(setting: Setting, step: Recipe & { call: 'repeat' }, scope: Scope): Move {
  const inner = new Scope();
  const body = movesOf(setting, step.steps, inner);
  const { min } = step.range;
  const more = step.range.more ?? (inner.seen.has('slice') ? 2 : null);
  const whole = inner.seen.size > 0;
  scope.moved(false);
  for (const kind of inner.seen) scope.seen.add(kind);
  if (whole) Object.assign(scope, { aliases: new Map(), ordered: false, keepsPaths: false });
  const repeated = (chain: AnyChain) =>
    chain.repeat((it) => body.build(loose(it)), depthOf({ min, more }));
  const level = (rows: Row[]) => body.walk(rows.map(({ point }) => rowAt(point)));
  if (more === null) {
    // With no bound there may be no end to the rows, so only their distinct nodes are asked for.
    const finish = distinctMove(scope);
    const enough = { min, more: setting.world.points.length };
    const ends = (row: Row) => levels([row], enough, (rows) => distinct(level(rows)));
    const from = (row: Row) => ends(row).map((end) => ({ ...end, keys: whole ? [] : row.keys }));
    const bare = (row: Row) => ({ ...rowAt(row.point), keys: row.keys });
    return {
      build: (chain) => finish.build(repeated(chain)),
      walk: (rows) => finish.walk(rows.flatMap(from).map(bare)),
    };
  }
  const round = (rows: Row[]) => body.walk(rows.map((row) => ({ ...row, keys: [] })));
  // Rows that end at one node are then alike, but still apart.
  const numbered = ({ point }: Row, at: number) => ({ ...rowAt(point), legs: [[at]] });
  const eachStart = (row: Row) =>
    recurse(row, { min, more }, (rows) => rows.flatMap((it) => round([it])));
  return {
    build: repeated,
    walk: (rows) =>
      few(whole ? levels(rows, { min, more }, level).map(numbered) : rows.flatMap(eachStart)),
  };
}

/** The rows of each level within the range. */
function levels(start: Row[], { min, more }: Range, round: (rows: Row[]) => Row[]): Row[] {
  const found: Row[] = [];
  for (let rows = start, depth = 0; rows.length > 0; rows = few(round(rows)), depth++) {
    if (depth >= min) found.push(...rows);
    if (depth === min + (more ?? Infinity)) break;
  }
  return found;
}

/** The same from one row, with all the rounds as one leg of its path. */
function recurse(row: Row, range: Range, round: (rows: Row[]) => Row[]): Row[] {
  return levels([{ ...row, legs: [] }], range, round).map(({ point, legs }) => {
    return { ...row, point, via: undefined, legs: [...row.legs, legs.flat()] };
  });
}

function depthOf({ min, more }: Range) {
  return more === 0 ? min : { min, max: more === null ? undefined : min + more };
}

function conditionOf(check: Check) {
  if (check.is === 'absent') return absent();
  if (check.is === 'equal') return check.value;
  return check.is === 'not' ? not<number>(check.value) : gte(check.value);
}

function passes(value: number | null, check: Check): boolean {
  if (check.is === 'absent') return value === null;
  if (check.is === 'atLeast') return value !== null && value >= check.value;
  return (value === check.value) === (check.is === 'equal');
}

function filterOf(check: NodeCheck): Filter<Item> {
  if ('either' in check)
    return or({ rank: conditionOf(check.either[0]) }, { tag: check.either[1] });
  return 'tag' in check ? { tag: check.tag } : { rank: conditionOf(check.rank) };
}

function fits({ rank, tag }: Point, check: NodeCheck): boolean {
  if ('either' in check) return passes(rank, check.either[0]) || tag === check.either[1];
  return 'tag' in check ? tag === check.tag : passes(rank, check.rank);
}
