import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { DrawnRelationship } from '../wire.js';

export interface Point {
  x: number;
  y: number;
}

interface Body extends Partial<Point> {
  readonly id: number;
  readonly fx?: number;
  readonly fy?: number;
}

/** The radius that a node keeps clear for its caption. */
const ROOM = 44;
const LINK = 105;
const TICKS = 300;

/** Finds places for new nodes among those that are `fixed`, which it never moves. */
export function place(
  fresh: readonly number[],
  fixed: ReadonlyMap<number, Point>,
  relationships: readonly DrawnRelationship[],
): Map<number, Point> {
  const neighbours = neighboursIn(relationships);
  const degree = (id: number): number => neighbours.get(id)?.size ?? 0;
  const links = [...neighbours].flatMap(([source, ids]) =>
    [...ids]
      .filter((target) => source < target)
      // A hub needs a wider ring for its neighbours.
      .map((target) => ({ source, target, length: LINK + 4 * Math.min(30, degree(source) + degree(target)) })),
  );
  const moving = seed(fresh, fixed, neighbours);
  const still = Array.from(fixed, ([id, { x, y }]): Body => ({ id, fx: x, fy: y }));
  const loose = ({ id }: Body): boolean => fixed.size === 0 || degree(id) === 0;
  const home = centreOf([...fixed.values()]);
  const springs = forceLink<Body, (typeof links)[number]>(links)
    .id((body) => body.id)
    .distance((link) => link.length);
  const repulsion = forceManyBody<Body>().strength(({ id }) => (degree(id) > 0 ? -420 : -60));
  forceSimulation([...still, ...moving])
    .stop()
    .force('links', springs)
    .force('repulsion', repulsion.distanceMax(600))
    .force('room', forceCollide(ROOM).iterations(2))
    // The pull is weaker sideways, since screens are wide.
    .force('x', forceX<Body>(home.x).strength((body) => (loose(body) ? 0.03 : 0)))
    .force('y', forceY<Body>(home.y).strength((body) => (loose(body) ? 0.05 : 0)))
    .tick(TICKS);
  return new Map(moving.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
}

/** Starts each node in a fan around a fixed neighbour, on the side away from the rest. */
function seed(
  fresh: readonly number[],
  fixed: ReadonlyMap<number, Point>,
  neighbours: ReadonlyMap<number, ReadonlySet<number>>,
): Body[] {
  const centre = centreOf([...fixed.values()]);
  const right = Math.max(...Array.from(fixed.values(), (point) => point.x));
  return fresh.map((id, at) => {
    if (fixed.size === 0) return { id };
    const anchor = [...(neighbours.get(id) ?? [])].map((it) => fixed.get(it)).find(Boolean);
    const { x, y } = anchor ?? { x: right + LINK, y: centre.y };
    const spread = fixed.size === 1 ? 2 * Math.PI : Math.PI;
    const outward = Math.atan2(y - centre.y, x - centre.x);
    const angle = outward + spread * ((at + 0.5) / fresh.length - 0.5);
    return { id, x: x + 2 * LINK * Math.cos(angle), y: y + 2 * LINK * Math.sin(angle) };
  });
}

function neighboursIn(relationships: readonly DrawnRelationship[]): Map<number, Set<number>> {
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
  const mean = (axis: keyof Point): number =>
    points.reduce((sum, point) => sum + point[axis] / points.length, 0);
  return { x: mean('x'), y: mean('y') };
}
