import { checkName } from '../../core/arguments.js';
import { LimitError } from '../../core/errors.js';
import { TABLES } from '../../core/records.js';
import { textFault } from '../../core/values/text.js';
import { readRecords } from '../../store/read-records.js';
import type { Field } from '../api/fields.js';
import type { Exchange } from '../exchange.js';
import { answer } from './reads/answer.js';
import { readDetails } from './reads/details.js';
import { drawnNode, drawnRelationship } from './reads/drawn.js';
import { readDegree, sampleNeighbours } from './reads/neighbours.js';
import { COUNTED_BYTES, readOverview } from './reads/overview.js';
import { search } from './reads/search.js';
import { MOST_DRAWN, type Calls, type Group } from './wire.js';

const LONGEST_SEARCH = 200;

type Call<Name extends keyof Calls> = (body: Field, exchange: Exchange) => Promise<Calls[Name][1]>;

/** What each of the page's routes does. */
export const CALLS: { readonly [Name in keyof Calls]: Call<Name> } = {
  async overview(body, { graph, settings: { readOnly }, signal }) {
    const bytes = fieldsOf(body, 'exact')('exact').given?.flag() ? Infinity : COUNTED_BYTES;
    return { schema: graph.schema, readOnly, ...(await readOverview(graph.store, bytes, signal)) };
  },

  async search(body, { graph, signal }) {
    const field = fieldsOf(body, 'text', 'after');
    const text = field('text').text();
    if (text === '' || text.length > LONGEST_SEARCH || textFault(text) !== undefined) {
      throw field('text').mustBe(`1 to ${LONGEST_SEARCH} characters that a value can hold`);
    }
    return search(graph.store, text, field('after').given?.integer(0) ?? 0, signal);
  },

  async details(body, { graph, signal }) {
    const field = fieldsOf(body, 'of', 'id');
    return readDetails(graph, field('of').choice(TABLES), field('id').integer(), signal);
  },

  async degree(body, { graph, signal }) {
    return readDegree(graph.store, fieldsOf(body, 'id')('id').integer(), signal);
  },

  async neighbours(body, exchange) {
    const { graph, signal } = exchange;
    const field = fieldsOf(body, 'id', 'except', 'group');
    const id = field('id').integer();
    const except = (field('except').given?.list() ?? []).map((it) => it.integer());
    if (except.length > MOST_DRAWN.relationships) {
      throw field('except').mustBe(`at most ${MOST_DRAWN.relationships} ids`);
    }
    const chosen = field('group').given && [groupOf(field('group'))];
    return exchange.reading(async () => {
      await readRecords(graph.store, 'node', [id], signal);
      const degree = await readDegree(graph.store, id, signal);
      const groups = chosen ?? degree.groups;
      return { ...(await sampleNeighbours(graph.store, id, { groups, except }, signal)), degree };
    });
  },

  async path(body, { graph, signal }) {
    const field = fieldsOf(body, 'from', 'to', 'type', 'directed');
    const types = field('type').given ? [field('type').text()] : [];
    const finder = graph.paths.shortest(field('from').integer(), field('to').integer());
    const along = finder[field('directed').given?.flag() ? 'outgoing' : 'both'](...types);
    const path = await along.first({ signal });
    if (path === null) return null;
    if (path.nodes.length > MOST_DRAWN.nodes) {
      throw new LimitError(`The shortest path has ${path.length} hops, too many to draw.`);
    }
    const relationships = path.relationships.map(drawnRelationship);
    return { nodes: path.nodes.map(drawnNode), relationships };
  },

  async query(body, exchange) {
    return answer(exchange, fieldsOf(body, 'text')('text').text());
  },
};

function fieldsOf<Name extends string>(object: Field, ...names: Name[]): (name: Name) => Field {
  return object.fields({ properties: Object.fromEntries(names.map((name) => [name, {}])) });
}

function groupOf(group: Field): Group {
  const field = fieldsOf(group, 'type', 'direction');
  return {
    type: checkName(field('type').text(), 'A type'),
    direction: field('direction').choice(['out', 'in']),
  };
}
