import { quote } from '../../core/describe.js';
import { attributeOf } from './attributes.js';
import type { Tag } from './xml-reader.js';

/** What each element may hold. Older Gephi puts keys inside the graph. */
const CHILDREN = new Map([
  ['graphml', ['desc', 'key', 'data', 'graph']],
  ['key', ['desc', 'default']],
  ['graph', ['desc', 'key', 'data', 'node', 'edge']],
  ['node', ['desc', 'data']],
  ['edge', ['desc', 'data']],
]);

const UNSUPPORTED = new Map([
  ['graph', 'A nested <graph> is not supported. Move its nodes and edges to the outer graph.'],
  ['hyperedge', 'A <hyperedge> is not supported. Make it a node, with an edge to each end.'],
  ['port', 'A <port> is not supported. Make it a node, or data of the edges.'],
  ['locator', 'A <locator> is not supported. Put what it points to into this file.'],
]);

/** Why an element cannot stand inside its parent, or `undefined` if it can. */
export function structureFault(tag: Tag, parent: Tag | undefined): string | undefined {
  if (parent === undefined) {
    if (tag.local === 'graphml') return undefined;
    return `The root element is ${quote(tag.name)}, so this is no GraphML.`;
  }
  const allowed = CHILDREN.get(parent.local);
  if (allowed === undefined) {
    const fault = `Markup inside <${parent.local}>, here ${quote(tag.name)}, is not supported`;
    return `${fault}. Save the graph with plain values, and without drawing data.`;
  }
  if (!allowed.includes(tag.local)) {
    const unknown = `The element ${quote(tag.name)} is not supported inside <${parent.local}>.`;
    return UNSUPPORTED.get(tag.local) ?? unknown;
  }
  if (tag.local === 'data' && attributeOf(tag, 'key') === undefined) return 'A <data> has no key.';
  const port = attributeOf(tag, 'sourceport') ?? attributeOf(tag, 'targetport');
  return port === undefined ? undefined : UNSUPPORTED.get('port');
}
