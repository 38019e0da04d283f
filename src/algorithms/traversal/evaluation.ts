import { invalidArgument } from '../../core/arguments.js';
import { show } from '../../core/describe.js';
import type { BranchState, TraversalPath } from '../expansion.js';
import { CONTINUE, INCLUDE } from './branch.js';

/** Whether a path is returned, and whether it is grown further. */
export type Evaluation =
  'INCLUDE_AND_CONTINUE' | 'INCLUDE_AND_PRUNE' | 'EXCLUDE_AND_CONTINUE' | 'EXCLUDE_AND_PRUNE';

/** Judges each path that a traversal comes to. */
export type Evaluator<S = unknown> = (
  path: TraversalPath,
  state: BranchState<S>,
) => Evaluation | PromiseLike<Evaluation>;

/** The answers of an evaluator. */
export const Evaluation = Object.freeze({
  /** Return the path, and grow it. */
  INCLUDE_AND_CONTINUE: 'INCLUDE_AND_CONTINUE',
  /** Return the path, and go no further. */
  INCLUDE_AND_PRUNE: 'INCLUDE_AND_PRUNE',
  /** Grow the path without returning it. */
  EXCLUDE_AND_CONTINUE: 'EXCLUDE_AND_CONTINUE',
  /** Drop the path. */
  EXCLUDE_AND_PRUNE: 'EXCLUDE_AND_PRUNE',
  /** The answer with these two flags. */
  of(include: boolean, grow: boolean): Evaluation {
    return evaluationOf(verdict(include, grow));
  },
});

const BY_VERDICT: readonly Evaluation[] = [
  'EXCLUDE_AND_PRUNE',
  'INCLUDE_AND_PRUNE',
  'EXCLUDE_AND_CONTINUE',
  'INCLUDE_AND_CONTINUE',
];

export function verdict(include: boolean, grow: boolean): number {
  return (include ? INCLUDE : 0) | (grow ? CONTINUE : 0);
}

export function evaluationOf(bits: number): Evaluation {
  return BY_VERDICT[bits]!;
}

export function verdictOf(evaluation: Evaluation, what = 'The answer of an evaluator'): number {
  const bits = BY_VERDICT.indexOf(evaluation);
  if (bits !== -1) return bits;
  throw invalidArgument(
    `${what} must be an Evaluation, not ${show(evaluation)}. ` +
      'Evaluation.of(include, grow) makes one from two flags.',
  );
}
