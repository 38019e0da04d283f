import type { Expanding } from '../../algorithms/expansion.js';
import type { PathFinder } from '../../algorithms/paths/finders.js';
import { Evaluation, type Evaluator } from '../../algorithms/traversal/evaluation.js';
import { Evaluators } from '../../algorithms/traversal/evaluators.js';
import type { Traversal } from '../../algorithms/traversal/traversal.js';
import { UNIQUENESS } from '../../algorithms/traversal/uniqueness.js';
import { invalidArgument } from '../../core/arguments.js';
import type { Direction } from '../../core/direction.js';
import type { Path } from '../../core/path.js';
import type { Call, Command } from '../command.js';
import { compileScript } from '../javascript.js';
import { nearbyIds } from '../nearby.js';
import { currentNode } from '../place.js';
import {
  MATCHING,
  patternOf,
  propertyTests,
  readFilter,
  requireDirection,
} from '../syntax/filter.js';
import { choose, wholeNumber } from '../syntax/options.js';
import { detailOf } from '../text/display.js';
import { shownProperties } from '../text/properties.js';
import { runForEach } from './each-hit.js';
import { scriptCall } from './scripts.js';

/** A type to follow, and which way. */
type Way = readonly [type: string, direction: Direction];

const ORDERS = [
  'depthFirst',
  'breadthFirst',
  'postorderDepthFirst',
  'postorderBreadthFirst',
] as const;

const LONGEST_JUDGING_MS = 5000;

const FOLLOW = { value: 'FILTER', help: 'the relationships to follow, as TYPE:DIRECTION,...' };

const PRINTING = {
  q: { help: 'without the types of relationships' },
  v: { help: 'with their ids' },
};

export const trav: Command = {
  summary: 'walk from the current node, and show each path',
  description: `By default it goes depth first along every relationship, with no limit, and comes to each
node once. -f chooses what is shown, and never stops the walk. The code of -e gets the path as
position, and gives true, false or an Evaluation.`,
  options: {
    o: { choices: ORDERS, help: 'the order' },
    r: FOLLOW,
    d: { value: 'DEPTH', help: 'the most relationships in a path' },
    u: { choices: UNIQUENESS, help: 'what the walk may not come to twice' },
    e: { value: 'CODE', help: 'JavaScript that judges each path' },
    f: { value: 'FILTER', help: 'only paths whose last node matches every KEY:VALUE' },
    ...MATCHING,
    ...PRINTING,
    c: { value: 'COMMANDS', help: 'run these for the last node of each path, whose id is $i' },
  },
  examples: [
    'trav -o breadth -d 2 -r KNOWS:out',
    'trav -r KNOWS,HAS_.*:in -f name:A.* -c "ls -p $i"',
    'trav -e "position.end.properties.age > 30"',
  ],
  async run(call) {
    const { options, signal } = call;
    const start = await currentNode(call);
    const paths = (await traversalOf(call)).traverse(start);
    if (options.c === undefined) return printPaths(paths.stream({ signal }), call);
    // The walk ends first, or it could run on for ever through what the commands create.
    return runForEach(await paths.nodes().toArray({ signal }), options.c, call);
  },
};

export const paths: Command = {
  summary: 'find paths from the current node to another',
  usage: 'ID',
  options: {
    a: {
      choices: ['shortestPath', 'allPaths', 'allSimplePaths', 'pathsWithLength'],
      help: 'which paths; the shortest by default',
    },
    m: { value: 'DEPTH', help: 'the most relationships in a path; for pathsWithLength, exactly' },
    f: FOLLOW,
    ...MATCHING,
    from: { value: 'ID', help: 'start at this node' },
    s: { help: 'only one path' },
    ...PRINTING,
  },
  examples: ['paths 7', 'paths -a allSimple -m 4 -f KNOWS:out --from 3 7'],
  takes: [1, 1],
  async run(call) {
    const { options, signal } = call;
    let finder = await finderOf(call);
    if (options.f !== undefined) {
      const ways = await waysOf(options.f, call);
      finder = ways.length > 0 ? following(finder, ways) : finder.maxDepth(0);
    }
    await printPaths(('s' in options ? finder.limit(1) : finder).stream({ signal }), call);
  },
  complete: nearbyIds,
};

async function traversalOf(call: Call): Promise<Traversal> {
  const { o, u, d, r, f, e } = call.options;
  let walk = call.graph.traversal()[choose(o ?? 'depthFirst', ORDERS, '-o')]();
  if (u !== undefined) walk = walk.uniqueness(choose(u, UNIQUENESS, '-u'));
  if (d !== undefined) walk = walk.evaluator(Evaluators.toDepth(wholeNumber(d, '-d')));
  if (r !== undefined) {
    const ways = await waysOf(r, call);
    walk = ways.length > 0 ? following(walk, ways) : walk.evaluator(Evaluators.toDepth(0));
  }
  if (f !== undefined) {
    const tests = propertyTests(readFilter(f), call.options);
    walk = walk.evaluator(({ end }) => {
      const shown = shownProperties(end);
      const matches = tests.every((test) => shown.some(({ key, texts }) => test(key, texts)));
      return Evaluation.of(matches, true);
    });
  }
  return e === undefined ? walk : walk.evaluator(await evaluatorOf(e, call));
}

async function evaluatorOf(code: string, call: Call): Promise<Evaluator> {
  const given = { ...(await scriptCall(call, [])), Evaluation };
  const script = compileScript(code, [...Object.keys(given), 'position'], {
    busyMs: LONGEST_JUDGING_MS,
  });
  return async (position) => {
    await call.out.pace(call.signal);
    const answer = await script({ ...given, position }, call.signal);
    // The walk checks that anything else is an Evaluation.
    return typeof answer === 'boolean' ? Evaluation.of(answer, true) : (answer as Evaluation);
  };
}

async function finderOf(call: Call): Promise<PathFinder> {
  const { graph, args } = call;
  const { a, m, from } = call.options;
  const start = await (from === undefined
    ? currentNode(call)
    : graph.nodes.get(wholeNumber(from, '--from')));
  const end = await graph.nodes.get(wholeNumber(args[0] ?? '', 'The id'));
  const depth = m === undefined ? undefined : wholeNumber(m, '-m');
  if (a === 'pathsWithLength') {
    if (depth === undefined) throw invalidArgument('pathsWithLength needs the length, as in -m 3.');
    return graph.paths.withLength(start, end, depth);
  }
  const method = a === 'allPaths' ? 'all' : a === 'allSimplePaths' ? 'simple' : 'shortest';
  const finder = graph.paths[method](start, end);
  return depth === undefined ? finder : finder.maxDepth(depth);
}

async function waysOf(filter: string, { graph, options, signal }: Call): Promise<Way[]> {
  const entries = readFilter(filter);
  let types = entries.map(({ key }) => key);
  // Listing the graph's types reads all relationships, which plain names do not need.
  if ('i' in options || 'l' in options || types.some((type) => /\W/.test(type))) {
    const query = 'CALL db.relationshipTypes()';
    const { rows } = await graph.query<{ relationshipType: string }>(query, {}, { signal });
    types = rows.map((row) => row.relationshipType);
  }
  return entries.flatMap(({ key, value }) => {
    const direction = requireDirection(value);
    return types.filter(patternOf(key, options)).map((type): Way => [type, direction]);
  });
}

function following<T extends Expanding<T>>(builder: T, ways: readonly Way[]): T {
  const METHODS = { out: 'outgoing', in: 'incoming', both: 'both' } as const;
  return ways.reduce((so, [type, direction]) => so[METHODS[direction]](type), builder);
}

async function printPaths(found: AsyncIterable<Path>, call: Call): Promise<void> {
  const { shell, out, options, signal } = call;
  const { display } = shell;
  for await (const path of found) {
    out.line(display.path(path, detailOf(options)));
    await out.pace(signal);
  }
}
