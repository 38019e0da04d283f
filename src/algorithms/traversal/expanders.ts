import { checkChoice, checkName, invalidArgument } from '../../core/arguments.js';
import { DIRECTIONS, reverse, type Direction } from '../../core/direction.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { Expander, TraversalPath } from '../expansion.js';

/** A type that is followed either way, or a type and its direction. */
export type TypeEntry = string | readonly [type: string, direction: Direction];

/** The stock expanders. */
export const Expanders = Object.freeze({
  /** Follows these types, in this order. */
  orderByType<S = unknown>(...entries: TypeEntry[]): Expander<S> {
    if (entries.length === 0) throw invalidArgument('orderByType() needs at least one type.');
    return inOrder(entries.map(checkEntry));
  },

  /** Takes the first step either way, and keeps to its direction. With no types, follows all. */
  constantDirection<S = unknown>(...types: string[]): Expander<S> {
    for (const type of types) checkName(type, 'A type of constantDirection()');
    return {
      onlyTypes: types,
      expand(path, offered) {
        const direction = lastDirection(path);
        return offered.filter(
          (each) =>
            (types.length === 0 || types.includes(each.type)) && leads(each, path, direction),
        );
      },
    };
  },
});

function checkEntry(entry: TypeEntry): [string, Direction] {
  const [type, direction] = typeof entry === 'object' && entry?.length ? entry : [entry, 'both'];
  return [
    // The check is what makes it a string.
    checkName(type, 'A type of orderByType()'),
    checkChoice(direction, DIRECTIONS, 'A direction of orderByType()'),
  ];
}

function inOrder<S>(entries: readonly [string, Direction][]): Expander<S> {
  return {
    onlyTypes: entries.map(([type]) => type),
    expand: (path, offered) =>
      entries.flatMap(([type, direction]) =>
        offered.filter((each) => each.type === type && leads(each, path, direction)),
      ),
    reverse: () => inOrder(entries.map(([type, direction]) => [type, reverse(direction)])),
  };
}

function leads(onward: GraphRelationship, path: TraversalPath, direction: Direction): boolean {
  if (direction === 'both') return true;
  return (direction === 'out' ? onward.startId : onward.endId) === path.end.id;
}

/** A loop has no direction, so the step before it counts. */
function lastDirection(path: TraversalPath): Direction {
  const isStep = ({ startId, endId }: GraphRelationship): boolean => startId !== endId;
  const last = path.lastRelationship;
  const step = last && isStep(last) ? last : path.relationships.findLast(isStep);
  if (step === undefined) return 'both';
  return step.endId === path.end.id ? 'out' : 'in';
}
