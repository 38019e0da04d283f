/** The way a relationship is followed: from its start, from its end, or from either. */
export type Direction = 'out' | 'in' | 'both';

export const DIRECTIONS: readonly Direction[] = ['out', 'in', 'both'];

export function reverse(direction: Direction): Direction {
  if (direction === 'both') return 'both';
  return direction === 'out' ? 'in' : 'out';
}
