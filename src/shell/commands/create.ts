import { invalidArgument } from '../../core/arguments.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { Call, Command } from '../command.js';
import { nearbyIds } from '../nearby.js';
import { currentNode, spotOf } from '../place.js';
import { wholeNumber } from '../syntax/options.js';
import { readMap } from '../syntax/values.js';

const OF_NEW_NODE = {
  np: { value: 'JSON', help: 'the properties of the new node' },
  l: { value: 'LABELS', help: 'its labels, as in Person:Actor' },
};

export const mknode: Command = {
  summary: 'create a node',
  description: 'Its id is kept in the variable LAST_CREATED_NODE.',
  options: { ...OF_NEW_NODE, cd: { help: 'go to it' }, v: { help: 'show what was created' } },
  examples: ["mknode --cd -l Person --np {name: 'Ann', age: 29}"],
  async run(call) {
    const node = await createNode(call);
    call.shell.variables.set('LAST_CREATED_NODE', String(node.id));
    if ('v' in call.options) call.out.line(['Node ', call.shell.display.node(node), ' created']);
    if ('cd' in call.options) call.shell.go(spotOf(node));
  },
};

export const mkrel: Command = {
  summary: 'link the current node to another, or to a new one',
  usage: '[ID]',
  description: `It needs -t, and either the id of the other node or -c. The new ids are kept in the
variables LAST_CREATED_RELATIONSHIP and LAST_CREATED_NODE.`,
  options: {
    t: { value: 'TYPE', help: 'the type of the relationship' },
    d: { choices: ['OUTGOING', 'INCOMING'], help: 'as seen from here; outgoing by default' },
    rp: { value: 'JSON', help: 'its properties' },
    n: { value: 'ID', help: 'another way to give ID' },
    c: { help: 'create the other node' },
    ...OF_NEW_NODE,
    cd: { help: 'go to the other node' },
    v: { help: 'show what was created' },
  },
  examples: ['mkrel -t KNOWS 7 --rp {since: 2019}', "mkrel -ct KNOWS --np {name: 'Bob'} --cd"],
  takes: [0, 1],
  async run(call) {
    const { graph, shell, out, options } = call;
    if (options.t === undefined) throw invalidArgument('mkrel needs a type, as in -t KNOWS.');
    const properties = readMap(options.rp, '--rp');
    const here = await currentNode(call);
    const other = await otherNode(call);
    const outgoing = options.d !== 'INCOMING';
    const [start, end] = outgoing ? [here, other] : [other, here];
    const link = await graph.relationships.create(start, options.t, end, properties);
    const { display, variables } = shell;
    if ('c' in options) variables.set('LAST_CREATED_NODE', String(other.id));
    variables.set('LAST_CREATED_RELATIONSHIP', String(link.id));
    if ('v' in options) {
      if ('c' in options) out.line(['Node ', display.node(other), ' created']);
      out.line(['Relationship ', display.entity(link), ' created']);
    }
    if ('cd' in options) shell.go(spotOf(other));
  },
  complete: nearbyIds,
};

export function labelsIn(text: string): string[] {
  return text.replace(/^:/, '').split(':');
}

function createNode({ graph, options: { l, np } }: Call): Promise<GraphNode> {
  return graph.nodes.create(l === undefined ? [] : labelsIn(l), readMap(np, '--np'));
}

function otherNode(call: Call): Promise<GraphNode> {
  const { graph, options, args } = call;
  if ([args[0], options.n, options.c].filter((it) => it !== undefined).length !== 1) {
    throw invalidArgument('mkrel needs either the id of a node, or -c to create one.');
  }
  const id = args[0] ?? options.n;
  if (id === undefined) return createNode(call);
  if ('np' in options || 'l' in options) throw invalidArgument('--np and -l go only with -c.');
  return graph.nodes.get(wholeNumber(id, 'The id'));
}
