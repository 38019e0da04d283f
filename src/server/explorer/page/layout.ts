import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type Simulation,
} from 'd3-force';
import type { DrawnRelationship } from '../wire.js';

export interface Point {
  x: number;
  y: number;
}

export interface Place extends Point {
  /** Whether its relationships run mostly downward, where a caption would lie across them. */
  readonly captionAbove: boolean;
}

interface Body extends Partial<Point> {
  readonly id: number;
  readonly fx?: number;
  readonly fy?: number;
}

type Neighbours = ReadonlyMap<number, ReadonlySet<number>>;

/** The radius that a node keeps clear for its caption. */
const ROOM = 44;
const LINK = 85;
const CELL = { x: 125, y: 85 };
const TICKS = 240;

/** Finds places for new nodes among those that are `fixed`, which it never moves. */
export function place(
  fresh: readonly number[],
  fixed: ReadonlyMap<number, Point>,
  relationships: readonly DrawnRelationship[],
): Map<number, Place> {
  const neighbours = neighboursIn(relationships);
  const linked = settle(
    fresh.filter((id) => neighbours.has(id)),
    fixed,
    neighbours,
  );
  const others = new Map([...fixed, ...linked]);
  const lone = grid(
    fresh.filter((id) => !neighbours.has(id)),
    [...others.values()],
  );
  return new Map(
    [...linked, ...lone].map(([id, { x, y }]) => {
      const slopes = [...(neighbours.get(id) ?? [])].map((other) => {
        const to = others.get(other) ?? { x, y };
        return Math.sin(Math.atan2(to.y - y, to.x - x));
      });
      return [id, { x, y, captionAbove: mean(slopes) > 0.4 }];
    }),
  );
}

/** Lets springs and repulsion move the fresh nodes, to the end, before anything is drawn. */
function settle(
  fresh: readonly number[],
  fixed: ReadonlyMap<number, Point>,
  neighbours: Neighbours,
): Map<number, Point> {
  if (fresh.length === 0) return new Map();
  const degree = (id: number): number => neighbours.get(id)?.size ?? 0;
  const links = [...neighbours].flatMap(([source, ids]) =>
    [...ids]
      .filter((target) => source < target)
      .map((target) => {
        // A hub needs a wider ring for its neighbours.
        const crowd = Math.min(30, degree(source) + degree(target));
        return { source, target, length: LINK + 4.5 * crowd };
      }),
  );
  const moving =
    fixed.size === 0 ? fresh.map((id): Body => ({ id })) : fan(fresh, fixed, neighbours);
  const still = Array.from(fixed, ([id, { x, y }]): Body => ({ id, fx: x, fy: y }));
  const springs = forceLink<Body, (typeof links)[number]>(links)
    .id((body) => body.id)
    .distance((link) => link.length);
  const simulation = forceSimulation([...still, ...moving])
    .stop()
    .force('links', springs);
  if (fixed.size === 0) untangle(simulation);
  simulation
    .force('repulsion', forceManyBody().strength(-300).distanceMax(600))
    .force('room', forceCollide(ROOM).iterations(2))
    .tick(TICKS);
  return new Map(moving.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
}

/**
 * Spreads a new drawing out while its nodes may still pass through each other, and turns its long
 * side across the screen.
 */
function untangle(simulation: Simulation<Body, undefined>): void {
  // Without this pull, separate parts would drift far apart.
  simulation.force('x', forceX().strength(0.03)).force('y', forceY().strength(0.03));
  simulation
    .force('repulsion', forceManyBody().strength(-1500))
    .velocityDecay(0.2)
    .tick(TICKS / 2);
  const points = simulation.nodes().map(({ x = 0, y = 0 }) => ({ x, y }));
  const centre = centreOf(points);
  const offsets = points.map(({ x, y }) => ({ x: x - centre.x, y: y - centre.y }));
  const skew = mean(offsets.map(({ x, y }) => 2 * x * y));
  const tilt = Math.atan2(skew, mean(offsets.map(({ x, y }) => x * x - y * y))) / 2;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  for (const body of simulation.nodes()) {
    const [x, y] = [(body.x ?? 0) - centre.x, (body.y ?? 0) - centre.y];
    Object.assign(body, { x: x * cos + y * sin, y: y * cos - x * sin, vx: 0, vy: 0 });
  }
  simulation.alpha(0.6).velocityDecay(0.4);
}

/** Starts each node beside a fixed neighbour, on the side away from the rest. */
function fan(
  fresh: readonly number[],
  fixed: ReadonlyMap<number, Point>,
  neighbours: Neighbours,
): Body[] {
  const centre = centreOf([...fixed.values()]);
  const spread = fixed.size === 1 ? 2 * Math.PI : Math.PI;
  return fresh.map((id, at) => {
    const anchor = [...(neighbours.get(id) ?? [])].map((it) => fixed.get(it)).find(Boolean);
    const { x, y } = anchor ?? centre;
    const outward = Math.atan2(y - centre.y, x - centre.x);
    const angle = outward + spread * ((at + 0.5) / fresh.length - 0.5);
    return { id, x: x + 2 * LINK * Math.cos(angle), y: y + 2 * LINK * Math.sin(angle) };
  });
}

/** Nodes with no relationship stand beside the rest, since among them they would seem linked. */
function grid(ids: readonly number[], others: readonly Point[]): Map<number, Point> {
  const columns = Math.ceil(Math.sqrt(ids.length));
  const left = others.length === 0 ? 0 : Math.max(...others.map(({ x }) => x)) + 1.5 * CELL.x;
  const top = centreOf(others).y - ((Math.ceil(ids.length / columns) - 1) * CELL.y) / 2;
  return new Map(
    ids.map((id, at) => [
      id,
      { x: left + (at % columns) * CELL.x, y: top + Math.floor(at / columns) * CELL.y },
    ]),
  );
}

function neighboursIn(relationships: readonly DrawnRelationship[]): Neighbours {
  const neighbours = new Map<number, Set<number>>();
  const join = (a: number, b: number): unknown =>
    neighbours.set(a, (neighbours.get(a) ?? new Set<number>()).add(b));
  for (const { startId, endId } of relationships) {
    join(startId, endId);
    join(endId, startId);
  }
  return neighbours;
}

function centreOf(points: readonly Point[]): Point {
  return { x: mean(points.map(({ x }) => x)), y: mean(points.map(({ y }) => y)) };
}

function mean(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number / numbers.length, 0);
}
