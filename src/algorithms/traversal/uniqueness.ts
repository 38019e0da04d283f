import { NodeIndex } from '../../core/node-index.js';
import { withRoom } from '../../core/typed-arrays.js';
import type { Branch } from './branch.js';

export const UNIQUENESS = [
  'NODE_GLOBAL',
  'NODE_PATH',
  'NODE_LEVEL',
  'NODE_RECENT',
  'RELATIONSHIP_GLOBAL',
  'RELATIONSHIP_PATH',
  'RELATIONSHIP_LEVEL',
  'RELATIONSHIP_RECENT',
  'NONE',
] as const;

/** What a traversal may not come to twice, and where: anywhere, on a path, at a depth, or lately. */
export type Uniqueness = (typeof UNIQUENESS)[number];

export const DEFAULT_RECENT = 10_000;

/** What a walk remembers in order to apply a rule of uniqueness. */
export interface Visits {
  /** Records a start. */
  start(node: number): void;
  /** Whether a path may grow by this step, which is then recorded. */
  admit(parent: Branch, node: number, relationship: number): boolean;
  /** Whether the step is sure to be refused, from now on and on every path. It records nothing. */
  isUsedUp(node: number, relationship: number): boolean;
}

/** A record of keys, which are all nodes or all relationships. */
interface Keys {
  admit(key: number, parent: Branch | undefined): boolean;
  isUsedUp?(key: number): boolean;
}

/** @param depthFirst A promise that a branch grows only while no later one is open. */
export function visitsFor(rule: Uniqueness, depthFirst = false, recent = DEFAULT_RECENT): Visits {
  const keys = keysFor(rule, depthFirst, recent);
  const ofNodes = rule.startsWith('NODE');
  return {
    start: (node) => void (ofNodes && keys.admit(node, undefined)),
    admit: (parent, node, relationship) => keys.admit(ofNodes ? node : relationship, parent),
    isUsedUp: (node, relationship) => keys.isUsedUp?.(ofNodes ? node : relationship) ?? false,
  };
}

function keysFor(rule: Uniqueness, depthFirst: boolean, recent: number): Keys {
  switch (rule) {
    case 'NODE_GLOBAL':
      return oncePerIndex();
    case 'RELATIONSHIP_GLOBAL':
      return oncePerId();
    case 'NODE_PATH':
      return oncePerPath((branch) => branch.node, depthFirst);
    case 'RELATIONSHIP_PATH':
      return oncePerPath((branch) => branch.relationship, depthFirst);
    case 'NODE_LEVEL':
    case 'RELATIONSHIP_LEVEL':
      return oncePerLevel();
    case 'NODE_RECENT':
    case 'RELATIONSHIP_RECENT':
      return onceLately(recent);
    case 'NONE':
      return { admit: () => true };
  }
}

function oncePerIndex(): Keys {
  let seen = new Uint8Array(64);
  return {
    admit(key) {
      seen = withRoom(seen, key + 1);
      if (seen[key] === 1) return false;
      seen[key] = 1;
      return true;
    },
    isUsedUp: (key) => seen[key] === 1,
  };
}

function oncePerId(): Keys {
  const seen = new NodeIndex();
  return { admit: (key) => isNew(seen, key), isUsedUp: (key) => seen.indexOf(key) !== -1 };
}

/** More than the keys that a walk can meet, with its bits mixed so that the pairs hash well. */
const LEVEL_STRIDE = 0x9e3779b;

/** One table of pairs, since an endless walk has millions of levels. */
function oncePerLevel(): Keys {
  const [keys, pairs] = [new NodeIndex(), new NodeIndex()];
  return {
    admit: (key, parent) =>
      isNew(pairs, ((parent?.depth ?? -1) + 1) * LEVEL_STRIDE + keys.add(key)),
  };
}

function isNew(seen: NodeIndex, key: number): boolean {
  const { size } = seen;
  return seen.add(key) === size;
}

function onceLately(size: number): Keys {
  const seen = new Set<number>();
  // A new iterator passes every deleted entry again, and an old one holds every outgrown table.
  let oldest = seen.values();
  let visits = 0;
  return {
    admit(key) {
      const known = seen.delete(key);
      seen.add(key);
      if (++visits % size === 0) oldest = seen.values();
      if (seen.size > size) seen.delete(oldest.next().value!);
      return !known;
    },
  };
}

/** So many steps are quicker to look through than to look up. */
const SHALLOW = 24;

/**
 * Past the shallow part of a path, it looks only at the depths at which the key has been seen.
 * Depth first, that is the latest one, as no other branch takes a key while it is on the path.
 */
function oncePerPath(keyOf: (branch: Branch) => number, depthFirst: boolean): Keys {
  const depthsOf = new Map<number, number | Set<number>>();
  const passes = (branch: Branch, key: number): boolean => {
    for (let at: Branch | undefined = branch; at; at = at.parent) {
      if (keyOf(at) === key) return true;
    }
    return false;
  };
  const holds = (branch: Branch, key: number, depths: number | Set<number> = 0): boolean => {
    if (typeof depths === 'object' && depths.size * SHALLOW > branch.depth) {
      return passes(branch, key);
    }
    for (const depth of typeof depths === 'object' ? depths : [depths]) {
      if (keyOf(branch.cutTo(depth)) === key) return true;
    }
    return passes(branch.cutTo(SHALLOW), key);
  };
  return {
    admit(key, parent) {
      if (parent === undefined) return true;
      if (parent.depth < SHALLOW) return !passes(parent, key);
      const [depths, depth] = [depthsOf.get(key), parent.depth + 1];
      if (holds(parent, key, depths)) return false;
      if (depthFirst || depths === undefined) depthsOf.set(key, depth);
      else if (typeof depths === 'object') depths.add(depth);
      else if (depths !== depth) depthsOf.set(key, new Set([depths, depth]));
      return true;
    },
  };
}
