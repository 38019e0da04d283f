import type { Lists } from '../../core/adjacency.js';
import type { Budget } from '../budget.js';

/** The ways from `root` to `goal` whose tolls add up to at most `most`. */
export interface Course {
  /** Has the list of every node that a way within the limit can pass through. */
  readonly lists: Omit<Lists, 'cost'>;
  readonly root: number;
  readonly goal: number;
  readonly most: number;
  /** Whether a node may come again, so long as no relationship does. */
  readonly trails: boolean;
  /** Whether a node that led nowhere is sure to lead nowhere when it is entered another way. */
  readonly learns: boolean;
  toll(place: number): number;
  /** The least toll that is left to pay from a node. */
  remaining(node: number): number;
}

/**
 * Goes through every way of a course, depth first, and gives each as its places in the lists. The
 * array is the same each time, and changes.
 *
 * A node from which the goal could not be reached is barred to ways that have paid as much, until
 * a node before it is left with success. So the time between two results is polynomial, also where
 * a dense part of the graph leads only back into the way so far.
 */
export function* walk(
  course: Course,
  budget: Budget,
): Generator<readonly number[] | Promise<void>, void, void> {
  const { root, goal, most, trails, learns } = course;
  const { begin, end, target, relationship } = course.lists;
  const places: number[] = [];
  if (root === goal) yield places;
  if (root === goal && !trails) return;
  const taken = new Set<number>(trails ? [] : [root]);
  const bars = new Bars();
  const before: Frame[] = [];
  const enter = (node: number, paid: number): Frame => {
    const at = begin[node]!;
    return { node, at, end: end[node]!, paid, bars: bars.count, won: node === goal };
  };
  let frame: Frame | undefined = enter(root, 0);
  while (frame !== undefined) {
    if (frame.at === frame.end) {
      const left: Frame = frame;
      if (left.won) bars.keepFirst(left.bars);
      else if (learns) bars.set(left.node, most === Infinity ? 0 : left.paid);
      frame = before.pop();
      if (frame === undefined) return;
      frame.won ||= left.won;
      const place = places.pop()!;
      taken.delete(trails ? relationship[place]! : left.node);
      continue;
    }
    if (budget.spend(1)) yield budget.pause();
    const place = frame.at++;
    const node = target[place]!;
    const paid: number = frame.paid + course.toll(place);
    const total = paid + course.remaining(node);
    const key = trails ? relationship[place]! : node;
    if (total > most || total === Infinity || taken.has(key) || bars.stops(node, paid)) continue;
    places.push(place);
    if (node === goal) yield places;
    if (node === goal && !trails) {
      frame.won = true;
      places.pop();
    } else {
      taken.add(key);
      before.push(frame);
      frame = enter(node, paid);
    }
  }
}

interface Frame {
  readonly node: number;
  /** The next place to try. */
  at: number;
  readonly end: number;
  readonly paid: number;
  /** How many bars had been set when the node was entered. */
  readonly bars: number;
  won: boolean;
}

/** For each node that led nowhere, the least toll with which it did. They are lifted last first. */
class Bars {
  readonly #tolls = new Map<number, number>();
  readonly #earlier: (readonly [node: number, toll: number])[] = [];

  get count(): number {
    return this.#earlier.length;
  }

  stops(node: number, paid: number): boolean {
    return this.#earlier.length > 0 && paid >= (this.#tolls.get(node) ?? Infinity);
  }

  set(node: number, paid: number): void {
    this.#earlier.push([node, this.#tolls.get(node) ?? Infinity]);
    this.#tolls.set(node, paid);
  }

  keepFirst(count: number): void {
    while (this.#earlier.length > count) this.#tolls.set(...this.#earlier.pop()!);
  }
}
