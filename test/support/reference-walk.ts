import fc from 'fast-check';
import type { Direction, GraphRelationship, Path, Uniqueness } from 'kithgraph';
import type { Edge } from './drawn-graphs.js';

/** A path as ids. */
export interface Trace {
  readonly nodes: readonly number[];
  readonly relationships: readonly GraphRelationship[];
}

export interface Rules {
  readonly order: 'depthFirst' | 'breadthFirst' | 'postorderDepthFirst' | 'postorderBreadthFirst';
  readonly uniqueness: Uniqueness;
  readonly recent: number;
  /** A type of `undefined` is every type. */
  readonly follows: readonly (readonly [Direction, string | undefined])[];
  readonly judge: (trace: Trace) => readonly [include: boolean, grow: boolean];
  readonly choose?: (offered: GraphRelationship[]) => GraphRelationship[];
}

export const RULES: Uniqueness[] = [
  'NODE_GLOBAL',
  'NODE_PATH',
  'NODE_LEVEL',
  'NODE_RECENT',
  'RELATIONSHIP_GLOBAL',
  'RELATIONSHIP_PATH',
  'RELATIONSHIP_LEVEL',
  'RELATIONSHIP_RECENT',
  'NONE',
];

export const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const name = fc.constantFrom(...NAMES);

/** Small graphs with loops and parallel relationships. */
export const edgeLists: fc.Arbitrary<Edge[]> = fc.array(
  fc.tuple(name, fc.constantFrom('A', 'B'), name),
  { minLength: 4, maxLength: 11 },
);

export const followLists: fc.Arbitrary<Rules['follows']> = fc.array(
  fc.tuple(fc.constantFrom<Direction>('out', 'in', 'both'), fc.constantFrom('A', 'B', undefined)),
  { maxLength: 3 },
);

export function written({ nodes, relationships }: Trace | Path): string {
  const ids = nodes.map((node) => (typeof node === 'number' ? node : node.id));
  return `${ids.join(' ')} by ${relationships.map(({ id }) => id).join(' ')}`;
}

/** What a traversal returns, worked out as plainly as can be. */
export function referenceWalk(
  all: readonly GraphRelationship[],
  starts: readonly number[],
  rules: Rules,
): { traces: Trace[]; looked: number } {
  const admits = uniquenessOf(rules);
  const traces: Trace[] = [];
  let looked = 0;

  function* children(trace: Trace): Generator<Trace> {
    const node = trace.nodes.at(-1)!;
    const offered = offeredAt(all, node, rules.follows);
    for (const step of rules.choose?.(offered) ?? offered) {
      looked++;
      if (step.id === trace.relationships.at(-1)?.id) continue;
      const child = {
        nodes: [...trace.nodes, step.startId === node ? step.endId : step.startId],
        relationships: [...trace.relationships, step],
      };
      if (admits(child)) yield child;
    }
  }

  function down(trace: Trace): void {
    const [include, grow] = rules.judge(trace);
    if (include && rules.order === 'depthFirst') traces.push(trace);
    if (grow) for (const child of children(trace)) down(child);
    if (include && rules.order === 'postorderDepthFirst') traces.push(trace);
  }

  function across(level: Trace[]): void {
    if (level.length === 0) return;
    const included = level.filter((trace) => rules.judge(trace)[0]);
    if (rules.order === 'breadthFirst') traces.push(...included);
    across(level.filter((trace) => rules.judge(trace)[1]).flatMap((trace) => [...children(trace)]));
    if (rules.order === 'postorderBreadthFirst') traces.push(...included);
  }

  const roots = starts.map((start) => ({ nodes: [start], relationships: [] }));
  roots.forEach(admits);
  if (/depthFirst/i.test(rules.order)) roots.forEach(down);
  else across(roots);
  return { traces, looked };
}

function offeredAt(
  all: readonly GraphRelationship[],
  node: number,
  follows: Rules['follows'],
): GraphRelationship[] {
  const listed = (direction: Direction, { type }: GraphRelationship) =>
    follows.length === 0
      ? direction === 'both'
      : follows.some(([way, only = type]) => way === direction && only === type);
  return [
    ...all.filter((it) => it.startId === node && listed('out', it) && !listed('both', it)),
    ...all.filter((it) => it.endId === node && listed('in', it) && !listed('both', it)),
    ...all.filter((it) => [it.startId, it.endId].includes(node) && listed('both', it)),
  ];
}

function uniquenessOf({ uniqueness, recent }: Rules): (trace: Trace) => boolean {
  const [what, scope] = uniqueness.split('_');
  let seen: string[] = [];
  return (trace) => {
    const keys = what === 'NODE' ? trace.nodes : trace.relationships.map(({ id }) => id);
    if (what === 'NONE' || keys.length === 0) return true;
    if (scope === 'PATH') return new Set(keys).size === keys.length;
    const key = `${keys.at(-1)} ${scope === 'LEVEL' ? keys.length : ''}`;
    const isNew = !seen.includes(key);
    seen = [...seen.filter((each) => each !== key), key];
    if (scope === 'RECENT') seen = seen.slice(-recent);
    return isNew;
  };
}
