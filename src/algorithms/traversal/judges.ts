import { throwIfCancelled } from '../../core/arguments.js';
import { pathOf, stateOf } from './branch-path.js';
import { CONTINUE, INCLUDE, type Branch } from './branch.js';
import { verdictOf, type Evaluator } from './evaluation.js';
import { whenSettled, type Search, type Soon } from './search.js';
import type { Judge } from './walk.js';

/** What a search needs as it goes, from the least to the most: ids, rows, or the user's code. */
export const [IDS, ROWS, USER_CODE] = [0, 1, 2];

/** An evaluator as a walk runs it. */
export interface Ruling {
  readonly needs: number;
  /** The depth at which it is known to prune. */
  readonly maxDepth: number;
  judgeFor(search: Search): Judge;
}

const STOCK = new WeakMap<object, Ruling>();

/** Lets a walk run a stock evaluator without making a path for it. */
export function withRuling<T extends object>(evaluator: T, ruling: Ruling): T {
  STOCK.set(evaluator, ruling);
  return evaluator;
}

export function rulingOf<S>(evaluator: Evaluator<S>): Ruling {
  return (
    STOCK.get(evaluator) ?? {
      needs: USER_CODE,
      maxDepth: Infinity,
      judgeFor: ({ signal }) =>
        onRows((branch) => {
          throwIfCancelled(signal);
          return whenSettled(evaluator(pathOf(branch), stateOf(branch)), verdictOf);
        }),
    }
  );
}

/** A judge that sees the rows of the branch. */
export function onRows(judge: (branch: Branch) => Soon<number>): Judge {
  return (branch, walk) => whenSettled(walk.fill(branch), (there) => (there ? judge(branch) : 0));
}

/** Each flag is the AND of all verdicts. Once both are false, the rest are not asked. */
export function allOf(rulings: readonly Ruling[]): Ruling {
  return {
    needs: mostNeeded(rulings),
    maxDepth: rulings.reduce((least, { maxDepth }) => Math.min(least, maxDepth), Infinity),
    judgeFor: (search) => inTurn(rulings, search, INCLUDE | CONTINUE, 0, (a, b) => a & b),
  };
}

/** Includes a path at the first verdict that does, and never prunes. */
export function anyOf(rulings: readonly Ruling[]): Ruling {
  return {
    needs: mostNeeded(rulings),
    maxDepth: Infinity,
    judgeFor: (search) => inTurn(rulings, search, CONTINUE, INCLUDE | CONTINUE, (a, b) => a | b),
  };
}

function mostNeeded(rulings: readonly Ruling[]): number {
  return rulings.reduce((most, { needs }) => Math.max(most, needs), IDS);
}

function inTurn(
  rulings: readonly Ruling[],
  search: Search,
  first: number,
  final: number,
  join: (a: number, b: number) => number,
): Judge {
  const judges = rulings.map((ruling) => ruling.judgeFor(search));
  const from = (at: number, bits: number, ...[branch, walk]: Parameters<Judge>): Soon<number> => {
    while (at < judges.length && bits !== final) {
      const next = judges[at++]!(branch, walk);
      if (typeof next === 'number') bits = join(bits, next);
      else return next.then((late) => from(at, join(bits, late), branch, walk));
    }
    return bits;
  };
  return (branch, walk) => from(0, first, branch, walk);
}
