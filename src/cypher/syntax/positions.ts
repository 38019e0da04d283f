/** Where a node of the tree was written: from `start` up to, and without, `end`. */
export interface Position {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const positions = new WeakMap<object, Position>();

/** `undefined` for a node that the builder made. */
export function positionOf(node: object): Position | undefined {
  return positions.get(node);
}

export function placed<T extends object>(node: T, position: Position | undefined): T {
  if (position !== undefined) positions.set(node, position);
  return node;
}

/** A node that stands for another, so that a fault in it points at what was written. */
export function inPlaceOf<T extends object>(original: object, node: T): T {
  return placed(node, positionOf(original));
}
