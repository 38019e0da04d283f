import { checkFunction, checkName, invalidArgument } from '../../core/arguments.js';
import { show } from '../../core/describe.js';
import type { Path } from '../../core/path.js';
import type { TraversalPath } from '../expansion.js';
import { INCLUDE, type Branch } from './branch.js';
import { evaluationOf, verdict, verdictOf, type Evaluation, type Evaluator } from './evaluation.js';
import { anyOf, IDS, onRows, ROWS, rulingOf, withRuling } from './judges.js';
import { idsOf, type Nodes } from './node-lists.js';
import { whenSettled, type Soon } from './search.js';

/** An evaluator that needs no state and answers at once, so that yours can call it. */
export type StockEvaluator = (path: Path) => Evaluation;

export function checkDepth(depth: number, call: string): void {
  if (Number.isInteger(depth) || Math.abs(depth) === Infinity) return;
  throw invalidArgument(`The depth of ${call} must be a whole number, not ${show(depth)}.`);
}

export function byDepth(judge: (depth: number) => number, maxDepth = Infinity): StockEvaluator {
  return withRuling((path: Path) => evaluationOf(judge(path.length)), {
    needs: IDS,
    maxDepth,
    judgeFor: () => (branch) => judge(branch.depth),
  });
}

export function byEndNode(
  call: string,
  nodes: readonly Nodes[],
  judge: (listed: boolean, depth: number) => number,
  maxDepth = Infinity,
): StockEvaluator {
  const given = nodes.flat();
  const ids = new Set(idsOf(given, undefined, call));
  return withRuling((path: Path) => evaluationOf(judge(ids.has(path.end.id), path.length)), {
    needs: IDS,
    maxDepth,
    judgeFor({ graph, view }) {
      idsOf(given, graph, call);
      return (branch) => judge(ids.has(view.idOf(branch.node)), branch.depth);
    },
  });
}

export function byLastType(
  call: string,
  types: readonly string[],
  judge: (listed: boolean) => number,
): StockEvaluator {
  const listed = new Set<unknown>(types.map((type) => checkName(type, `A type of ${call}`)));
  const evaluator = (path: Path & Partial<TraversalPath>): Evaluation =>
    evaluationOf(judge(listed.has((path.lastRelationship ?? path.relationships.at(-1))?.type)));
  return withRuling(evaluator, {
    needs: ROWS,
    maxDepth: Infinity,
    judgeFor: () => onRows((branch) => judge(listed.has(branch.last?.type))),
  });
}

/** At every depth that this divides, what a path lacks is remembered, to keep long walks linear. */
const STRIDE = 64;

export function containingAll(call: string, nodes: readonly Nodes[]): StockEvaluator {
  const given = nodes.flat();
  const ids = [...new Set(idsOf(given, undefined, call))];
  const judge = (lacking: readonly number[]): number =>
    verdict(ids.length > 0 && lacking.length === 0, true);
  const evaluator = (path: Path): Evaluation => {
    const held = new Set(path.nodes.map(({ id }) => id));
    return evaluationOf(judge(ids.filter((id) => !held.has(id))));
  };
  return withRuling(evaluator, {
    needs: IDS,
    maxDepth: Infinity,
    judgeFor({ graph, view }) {
      const listed = new Set(idsOf(given, graph, call));
      const known = new WeakMap<Branch, readonly number[]>();
      return (branch) => {
        let lacking: readonly number[] | undefined;
        const held = new Set<number>();
        for (let at: Branch | undefined = branch; at && !lacking; at = at.parent) {
          const id = view.idOf(at.node);
          if (listed.has(id)) held.add(id);
          if (at.depth % STRIDE === 0) lacking = known.get(at);
        }
        lacking ??= ids;
        if (held.size > 0) lacking = lacking.filter((id) => !held.has(id));
        if (branch.depth % STRIDE === 0) known.set(branch, lacking);
        return judge(lacking);
      };
    },
  });
}

export function acceptedByAny<S>(call: string, evaluators: readonly Evaluator<S>[]): Evaluator<S> {
  for (const evaluator of evaluators) checkFunction(evaluator, call);
  const from = (at: number, ...given: Parameters<Evaluator<S>>): Soon<Evaluation> =>
    at === evaluators.length
      ? 'EXCLUDE_AND_CONTINUE'
      : whenSettled(evaluators[at]!(...given), (answer) =>
          verdictOf(answer) & INCLUDE ? 'INCLUDE_AND_CONTINUE' : from(at + 1, ...given),
        );
  const evaluator: Evaluator<S> = (path, state) => from(0, path, state);
  return withRuling(evaluator, anyOf(evaluators.map(rulingOf)));
}
