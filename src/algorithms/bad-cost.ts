import { NOT_A_NUMBER } from '../core/adjacency.js';
import { quote } from '../core/describe.js';
import { QueryError } from '../core/errors.js';

/** The error for a stored cost that is not a number from 0 up. */
export function badCost(relationshipId: number, property: string, cost: number): QueryError {
  const fault = describeStored(cost);
  return new QueryError(
    'INVALID_COST',
    `The cost ${quote(property)} of relationship ${relationshipId} ${fault}. ` +
      'A cost is a number from 0 up.',
  );
}

/** What is wrong with a stored number, as the end of a sentence. */
export function describeStored(value: number): string {
  if (Number.isNaN(value)) return 'is missing';
  return value === NOT_A_NUMBER ? 'is not a number' : `is ${value}`;
}
