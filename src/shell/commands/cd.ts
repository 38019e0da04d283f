import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import { GraphNode } from '../../core/graph-node.js';
import type { Call, Command, Context } from '../command.js';
import { nearbyNodes, nearbyNames, nearbyRelationships } from '../nearby.js';
import { current, findCurrent, spotOf, tableOf, type Entity } from '../place.js';
import { wholeNumber } from '../syntax/options.js';
import { Display } from '../text/display.js';
import type { Part } from '../text/output.js';

export const cd: Command = {
  summary: 'go to a node or a relationship',
  usage: '[TARGET]',
  description: `TARGET is the id or the title of a neighbour, or .. for one step back. On a relationship,
it may be start or end. With none, cd goes to the root, which is next to everything.`,
  options: {
    a: { help: 'the target need not be a neighbour' },
    r: { help: 'TARGET is the id of a relationship, as ls -v shows it' },
  },
  examples: ['cd 7', 'cd "Ann Lee"', 'cd -ar 12', 'cd ..'],
  takes: [0, 1],
  async run(call) {
    const { shell, args } = call;
    const [target = '/'] = args;
    if (target === '/') shell.trail = [];
    else if (target === '..') shell.trail = shell.trail.slice(0, -1);
    else if (target !== '.') shell.go(spotOf(await destination(target, call)));
  },
  complete: (call) => ('r' in call.options ? nearbyRelationships(call) : nearbyNames(call)),
};

export const pwd: Command = {
  summary: 'show where you are, and the way that you came',
  async run(call) {
    const parts = await trailParts(call);
    call.out.line(['Current is ', parts.at(-1) ?? '/']);
    if (parts.length > 0) call.out.line(parts);
  },
};

/** Each place of the trail, with arrows between. */
export async function trailParts({ shell, graph }: Context, last = Infinity): Promise<Part[]> {
  const display = new Display(shell.variables);
  const parts: Part[] = [];
  for (const { kind, id } of shell.trail.slice(-last)) {
    parts.push('-->', display.entity(await tableOf(graph, kind).find(id)));
  }
  return parts.slice(1);
}

async function destination(target: string, call: Call): Promise<Entity> {
  const { shell, graph, options } = call;
  const from = 'a' in options || !shell.here ? undefined : await current(call);
  let to: Entity;
  if ('r' in options) to = await graph.relationships.get(wholeNumber(target, 'The id'));
  else if (/^\d+$/.test(target)) to = await graph.nodes.get(wholeNumber(target, 'The id'));
  else to = await named(target, from, call);
  const { kind, id } = spotOf(to);
  if (shell.here?.kind === kind && shell.here.id === id) {
    // The first hit of trav -c is where the shell stands.
    if (call.depth > 0) return to;
    throw invalidArgument(`You are at the ${kind} ${id} already.`);
  }
  if (!from || (await touches(from, to, call))) return to;
  throw invalidArgument(`The ${kind} ${id} is not next to this place. Go there with -a.`);
}

async function named(name: string, from: Entity | undefined, call: Call): Promise<GraphNode> {
  const here = name === 'start' || name === 'end' ? await findCurrent(call) : null;
  if (here && 'type' in here) {
    return call.graph.nodes.get(name === 'start' ? here.startId : here.endId);
  }
  const { display } = call.shell;
  let found: GraphNode | undefined;
  for await (const node of nearbyNodes(call, from)) {
    if (node.id === found?.id || display.titleOf(node) !== name) continue;
    if (found) {
      const ids = `${found.id} and ${node.id}`;
      throw invalidArgument(`The nodes ${ids} both have the title ${quote(name)}. Give an id.`);
    }
    found = node;
  }
  if (found) return found;
  throw new NotFoundError(`No ${from ? 'neighbour' : 'node'} has the title ${quote(name)}.`);
}

async function touches(a: Entity, b: Entity, { graph, signal }: Context): Promise<boolean> {
  if (!(a instanceof GraphNode)) {
    return b instanceof GraphNode && [a.startId, a.endId].includes(b.id);
  }
  if (!(b instanceof GraphNode)) return [b.startId, b.endId].includes(a.id);
  const linked = 'MATCH (a)--(b) WHERE id(a) = $0 AND id(b) = $1 RETURN true LIMIT 1';
  return (await graph.query(linked, [a.id, b.id], { signal })).rows.length > 0;
}
