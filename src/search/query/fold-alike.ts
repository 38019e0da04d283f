import { arrayText } from '../../database/statement.js';
import type { Match, Repeated } from '../../query/match.js';
import { parameter, shapeOf, type Parameter, type ParameterValue } from '../../query/parameter.js';

/** Fewer clauses than this are each planned for their own values. */
const FEWEST = 5;

/**
 * Makes one clause of those that differ only in their values, as in `id:(a b c …)`. It is planned
 * once, where a thousand would take longer to plan than to run.
 */
export function foldAlike(matches: readonly Match[]): (Match | Repeated)[] {
  const groups = new Map<string, { match: Match; values: readonly ParameterValue[] }[]>();
  const nested = matches.filter(({ kind }) => kind === 'clauses');
  if (matches.length - nested.length < FEWEST) return [...matches];
  for (const match of matches.filter(({ kind }) => kind !== 'clauses')) {
    const { shape, values } = shapeOf(match);
    if (!groups.get(shape)?.push({ match, values })) groups.set(shape, [{ match, values }]);
  }
  const folded = [...groups].flatMap(([shape, group]): (Match | Repeated)[] => {
    if (group.length < FEWEST) return group.map(({ match }) => match);
    const lists = (group[0]?.values ?? []).map((_, slot) =>
      parameter('text[]', arrayText(group.map(({ values }) => values[slot] ?? null))),
    );
    // The shape is the match itself, with a slot in the place of each value.
    const match = JSON.parse(shape, (_, part: Partial<Parameter> | null) =>
      part?.slot === undefined ? part : { type: part.type, list: part.slot },
    ) as Match;
    return [{ kind: 'repeated', match, times: group.length, lists }];
  });
  return [...folded, ...nested];
}
