import { includesType, isNone, type Ways } from '../../core/ways.js';
import { Levels } from './levels.js';
import type { Finding } from './route.js';
import type { Search } from './search.js';
import { Surroundings } from './surroundings.js';
import { walk, type Course } from './walk.js';

/** Which paths of all are wanted. */
export interface Bounds {
  readonly least: number;
  readonly most: number;
  /** Whether a node may come again, so long as no relationship does. */
  readonly trails: boolean;
}

/**
 * Every simple path or trail whose length is within bounds. Only nodes from which the goal is near
 * enough are entered. The lengths are taken in ever wider bands from the shortest, so that a few
 * results need only the graph nearby.
 */
export function* bounded(search: Search, { least, most, trails }: Bounds): Finding {
  const { start, goal, budget, counting } = search;
  if (start === goal && least === 0) yield { nodes: [start], relationships: [], costs: [] };
  if (least > most || (start === goal && !trails)) return;
  const around = new Surroundings(search);
  if (start !== goal) {
    if ((yield* around.meet(most)) === -1) return;
    yield* around.smaller.advance();
  }
  const fromStart = new Levels(search, search.forward, start);
  for (let from = Math.max(least, around.depth, 1), width = 1; from <= most; width *= 2) {
    // With all of one side in memory, a narrow band would read no less than a wide one.
    const isLast = counting || (width > 1 && !around.isOpen);
    const to = isLast ? most : Math.min(from + width - 1, most);
    const toGoal = yield* around.toGoal(to);
    // This loads the lists of all the nodes that the walk can enter, a level at a time.
    yield* fromStart.cover(start, toGoal, to);
    if (trails && !search.forward.has(goal)) yield search.load(search.forward, [goal]);
    const course = courseOf(search, toGoal.tree.distance, to, trails);
    const { target, relationship } = course.lists;
    for (const places of walk(course, budget)) {
      if (places instanceof Promise) yield places;
      else if (places.length < from) continue;
      else if (counting) yield 1;
      else {
        const nodes = [start, ...places.map((at) => target[at]!)];
        yield { nodes, relationships: places.map((at) => relationship[at]!), costs: [] };
        yield* search.spend(places.length);
      }
    }
    if (to === Infinity) return;
    from = to + 1;
  }
}

function courseOf(search: Search, toGoal: Float64Array, most: number, trails: boolean): Course {
  const { begin, end, target, relationship } = search.forward;
  return {
    lists: { begin, end, target, relationship },
    root: search.start,
    goal: search.goal,
    most,
    trails,
    learns: !trails || !isMixed(search.ways),
    toll: () => 1,
    remaining: (node) => toGoal[node]!,
  };
}

/**
 * Whether some types go both ways and others one. A trail may then leave a dead end only by the
 * relationship that another trail used up to enter it.
 */
function isMixed({ out, in: back }: Ways): boolean {
  if (isNone(out) || isNone(back)) return false;
  if (out === 'all' || back === 'all') return out !== back;
  const shared = out.filter((type) => includesType(back, type)).length;
  return shared > 0 && shared < Math.max(out.length, back.length);
}
