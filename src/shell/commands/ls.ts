import { invalidArgument } from '../../core/arguments.js';
import { GraphNode } from '../../core/graph-node.js';
import { printWord } from '../../cypher/syntax/print-names.js';
import { takeCensus } from '../../store/census.js';
import { fansOf, sizeOf, spokesOf, type Fan } from '../../store/incident.js';
import type { Call, Command } from '../command.js';
import { nearbyIds } from '../nearby.js';
import { current, nodesById, type Entity } from '../place.js';
import {
  directionOf,
  DIRECTIONS,
  MATCHING,
  patternOf,
  propertyTests,
  readFilter,
  requireDirection,
} from '../syntax/filter.js';
import { wholeNumber } from '../syntax/options.js';
import { censusLines } from '../text/census.js';
import { detailOf } from '../text/display.js';
import type { Part } from '../text/output.js';
import { shownProperties } from '../text/properties.js';
import { counted, figure, inert } from '../text/safe-text.js';
import { widthOf } from '../text/table.js';

const MOST_LISTED = 100;

export const ls: Command = {
  summary: 'list properties and relationships; at the root, labels and types',
  usage: '[ID | :LABEL]',
  description: `Lists the current place, the node ID, or the nodes that have a label. It stops after
${MOST_LISTED} relationships of one type and direction, or ${MOST_LISTED} nodes, and says so.
A filter is KEY:VALUE,... for properties, and TYPE:DIRECTION,... for relationships. Keys, values
and types are regular expressions. Whatever matches any one entry is listed.`,
  options: {
    p: { help: 'only properties' },
    r: { help: 'only relationships' },
    v: { help: 'with the types of values and the ids of relationships' },
    q: { help: 'without values and types' },
    b: { help: 'only counts' },
    s: { help: 'sort by type, and not first by direction' },
    m: { value: '[N]', bare: '10', help: 'at most N of each type and direction, or else 10' },
    a: { help: 'all, however many' },
    d: { choices: DIRECTIONS, help: 'only relationships in this direction' },
    f: { value: 'FILTER', help: 'only what matches' },
    ...MATCHING,
  },
  examples: ['ls :Person', 'ls -rv -f KNOWS:out', 'ls -pfil name:ann 7'],
  takes: [0, 1],
  async run(call) {
    const { shell, graph, args } = call;
    const [target] = args;
    if (target === undefined) return shell.here ? list(await current(call), call) : listRoot(call);
    if (target.startsWith(':')) return listLabel(target.slice(1), call);
    if (!/^\d+$/.test(target)) throw invalidArgument('ls takes an id, or a label as in :Person.');
    return list(await graph.nodes.get(wholeNumber(target, 'The id')), call);
  },
  complete: nearbyIds,
};

export async function list(entity: Entity, call: Call): Promise<void> {
  const { options, shell, out } = call;
  if ('p' in options || !('r' in options)) listProperties(entity, call);
  if ('p' in options && !('r' in options)) return;
  if (entity instanceof GraphNode) return listRelationships(entity, call);
  const ends = await nodesById(call, [entity.startId, entity.endId]);
  const { display } = shell;
  const arrow = display.arrow(entity, true, detailOf(options));
  out.line([
    display.node(ends.get(entity.startId)),
    ...arrow,
    display.node(ends.get(entity.endId)),
  ]);
}

async function listRoot({ graph, out, options, signal }: Call): Promise<void> {
  const patterns = readFilter(options.f ?? '').map(({ key }) => patternOf(key, options));
  const kept = (counts: ReadonlyMap<string, number>): Map<string, number> =>
    new Map([...counts].filter(([name]) => patterns.some((matches) => matches(name))));
  const census = await takeCensus(graph.store, signal);
  const unlabelled = 'f' in options ? 0 : census.unlabelled;
  const shown = { ...census, unlabelled, labels: kept(census.labels), types: kept(census.types) };
  const asked = 'r' in options ? 'relationship' : 'node';
  const only = 'r' in options === 'p' in options ? undefined : asked;
  for (const line of censusLines(shown, only)) out.line(line);
}

async function listLabel(label: string, call: Call): Promise<void> {
  const { shell, out, options, signal } = call;
  if (label === '') throw invalidArgument('Name a label after the colon, as in :Person.');
  if ('b' in options) return out.line(counted(await countLabelled(label, call), 'node'));
  let left = mostListed(call);
  for await (const node of labelled(label, left + 1, call)) {
    if (left-- === 0) return out.line({ text: '... and more. -a lists all.', style: 'faint' });
    out.line(shell.display.node(node));
    await out.pace(signal);
  }
}

async function countLabelled(label: string, call: Call): Promise<number> {
  const { graph, options, signal } = call;
  if (!('f' in options)) return graph.nodes.count(label, { signal });
  const nodes = labelled(label, Infinity, call);
  let count = 0;
  while (!(await nodes.next()).done) count++;
  return count;
}

/** The nodes that have the label and pass the filter. The caller takes `most` or fewer. */
async function* labelled(label: string, most: number, call: Call): AsyncGenerator<GraphNode> {
  const { graph, options, signal } = call;
  const tests = propertyTests(readFilter(options.f ?? ''), options);
  const isWanted = (node: GraphNode): boolean =>
    options.f === undefined ||
    shownProperties(node).some(({ key, texts }) => tests.some((test) => test(key, texts)));
  const limit = most === Infinity || 'f' in options ? '' : `LIMIT ${most}`;
  const query = `MATCH (n:${printWord(label)}) RETURN n ORDER BY id(n) ${limit}`;
  for await (const { n } of graph.stream<{ n: GraphNode }>(query, {}, { signal })) {
    if (isWanted(n)) yield n;
  }
}

function listProperties(entity: Entity, { options, out }: Call): void {
  const tests = propertyTests(readFilter(options.f ?? ''), options);
  const shown = shownProperties(entity)
    .filter(({ key, texts }) => tests.some((test) => test(key, texts)))
    .sort((a, b) => a.key.toLowerCase().localeCompare(b.key.toLowerCase(), 'en'));
  if (entity instanceof GraphNode && entity.labels.length > 0 && !('f' in options)) {
    out.line({ text: `:${entity.labels.join(':')}`, style: 'label' });
  }
  if ('b' in options) return out.line(`Property count: ${figure(shown.length)}`);
  const widthOfKey = (key: string): number => widthOf(inert(key));
  const width = shown.reduce((most, { key }) => Math.max(most, widthOfKey(key)), 0);
  for (const { key, texts, type } of shown) {
    const value = `${' '.repeat(width - widthOfKey(key))} =[${texts.join('],[')}]`;
    out.line([
      { text: `*${key}`, style: 'key' },
      'q' in options ? '' : value,
      'v' in options ? { text: ` (${type})`, style: 'faint' } : '',
    ]);
  }
}

async function listRelationships(node: GraphNode, call: Call): Promise<void> {
  const { graph, shell, out, options, signal } = call;
  const fans = (await fansOf(graph.store, node.id, signal)).filter(fanTest(call));
  if ('s' in options) fans.sort((a, b) => Number(a.type > b.type) - Number(a.type < b.type));
  const { display } = shell;
  for (const fan of fans) {
    const arrow = (id: number, detail = detailOf(options)): Part[] => [
      display.node(node),
      ...display.arrow({ id, type: fan.type }, fan.direction === 'out', detail),
    ];
    if ('b' in options) {
      const size = await sizeOf(graph.store, fan, signal);
      if (size > 0) out.line([...arrow(NaN, 'plain'), `() x${figure(size)}`]);
    } else if (await listFan(fan, arrow, call)) {
      const text = '... and more. -b counts them, and -a lists all.';
      out.line([...arrow(NaN, 'plain'), { text, style: 'faint' }]);
    }
  }
}

/** Says whether any were left out. */
async function listFan(fan: Fan, arrow: (id: number) => Part[], call: Call): Promise<boolean> {
  const { graph, shell, out, signal } = call;
  const { display } = shell;
  let left = mostListed(call);
  for await (const page of spokesOf(graph.store, fan, left + 1, signal)) {
    const ids = page.map(({ far }) => far);
    const nodes = await nodesById(call, ids);
    for (const { id, far } of page) {
      if (left-- === 0) return true;
      out.line([...arrow(id), display.node(nodes.get(far))]);
    }
    await out.pace(signal);
  }
  return false;
}

function fanTest({ options }: Call): (fan: Fan) => boolean {
  // Unless only relationships are listed, an entry may be meant for a property.
  const read = 'r' in options && !('p' in options) ? requireDirection : directionOf;
  const entries = readFilter(options.f ?? '').map(({ key, value }) => ({
    isType: patternOf(key, options),
    way: read(value),
  }));
  const only = requireDirection(options.d);
  return ({ type, direction }) => {
    const allows = (way: string | undefined): boolean => way === 'both' || way === direction;
    return allows(only) && entries.some(({ isType, way }) => allows(way) && isType(type));
  };
}

function mostListed({ options }: Call): number {
  if (options.m !== undefined) return wholeNumber(options.m, '-m');
  return 'a' in options ? Infinity : MOST_LISTED;
}
