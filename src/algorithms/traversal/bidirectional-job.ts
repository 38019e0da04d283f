import { invalidArgument } from '../../core/arguments.js';
import type { GraphSource } from '../../core/graph-source.js';
import { joinTypes } from '../../core/ways.js';
import { neededTypes } from '../expansion.js';
import { INCLUDE } from './branch.js';
import { Collisions, Side, type CollisionPolicy, type CollisionRules } from './collisions.js';
import { needsOf, setOut, visitsOf, type Description } from './description.js';
import type { Job, Run } from './job.js';
import { allOf, type Ruling } from './judges.js';
import { whenSettled, type Search } from './search.js';
import { alternating, byLevel, type SideSelector } from './side-selectors.js';
import type { Uniqueness, Visits } from './uniqueness.js';
import type { Judge } from './walk.js';

/** All that the builder of a bidirectional traversal has been told. */
export interface Meeting {
  readonly start: Description;
  readonly end: Description;
  readonly rulings: readonly Ruling[];
  readonly policy: CollisionPolicy;
  readonly selector: SideSelector;
  readonly maxDepth: number;
}

const UNIQUE_WHEN_JOINED: Partial<Record<Uniqueness, CollisionRules['unique']>> = {
  NODE_GLOBAL: 'node',
  NODE_PATH: 'node',
  RELATIONSHIP_PATH: 'relationship',
};

/** Under any other rule each side has its own record. Sharing one of nodes, they could not meet. */
const SHARED: readonly Uniqueness[] = ['RELATIONSHIP_GLOBAL', 'RELATIONSHIP_RECENT'];

export function bidirectionalJob(
  source: GraphSource,
  meeting: Meeting,
  starts: readonly number[],
  ends: readonly number[],
): Job {
  const { start, end, rulings } = meeting;
  return {
    source,
    nodes: [...starts, ...ends],
    types: joinTypes(neededTypes(start.expansion), neededTypes(end.expansion)),
    needs: Math.max(needsOf(start), needsOf(end), allOf(rulings).needs),
    start: (search) => run(search, meeting, starts, ends),
  };
}

function checkUniqueness(start: Description, end: Description): void {
  const [first, second] = [start, end].map(({ uniqueness, recent }) =>
    uniqueness.endsWith('RECENT') ? `${uniqueness} of ${recent}` : uniqueness,
  );
  if (first !== second) {
    throw invalidArgument(
      `The sides of a bidirectional traversal need the same uniqueness, not ${first} and ${second}.`,
    );
  }
  if (start.uniqueness.endsWith('LEVEL')) {
    throw invalidArgument(
      `A bidirectional traversal cannot use ${first}, since its sides count their levels from ` +
        'opposite ends. Use a PATH or GLOBAL rule.',
    );
  }
}

function run(
  search: Search,
  meeting: Meeting,
  starts: readonly number[],
  ends: readonly number[],
): Run {
  checkUniqueness(meeting.start, meeting.end);
  const { uniqueness } = meeting.start;
  const { policy, selector, maxDepth } = meeting;
  const shared = SHARED.includes(uniqueness) ? visitsOf(meeting.start) : undefined;
  const start = sideOf(search, meeting.start, starts, shared);
  const end = sideOf(search, meeting.end, ends, shared);
  const judge = allOf(meeting.rulings).judgeFor(search);
  const unique = UNIQUE_WHEN_JOINED[uniqueness];
  const collisions = new Collisions(search, start, end, { judge, policy, unique });
  return {
    steps:
      selector === 'ALTERNATING'
        ? alternating(collisions)
        : byLevel(collisions, maxDepth, selector === 'LEVEL_STOP_DESCENT_ON_RESULT'),
    looked: () => start.walk.looked + end.walk.looked,
    ahead: () => collisions.ahead,
  };
}

/** A side gives every branch, each once and after its parent. Its evaluators only prune. */
function sideOf(
  search: Search,
  description: Description,
  ids: readonly number[],
  shared: Visits | undefined,
): Side {
  const own = allOf(description.rulings).judgeFor(search);
  const judge: Judge = (branch, walk) => whenSettled(own(branch, walk), (bits) => bits | INCLUDE);
  const rules = { judge, distinct: true, ...(shared && { visits: shared }) };
  return new Side(setOut(search, { ...description, postorder: false }, [...new Set(ids)], rules));
}
