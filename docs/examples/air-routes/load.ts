import { join } from 'node:path';
import type { Graph } from 'kithgraph';
import { readCsv, type Row } from './csv.js';
import { Airport, Contains, Continent, Country, Entry, Route, Version } from './models.js';

export const NODES_FILE = 'air-routes-latest-nodes.csv';
export const EDGES_FILE = 'air-routes-latest-edges.csv';

const KINDS = { version: Version, airport: Airport, country: Country, continent: Continent };
type Kind = keyof typeof KINDS;

interface NodeRow {
  readonly kind: Kind;
  readonly values: { code: string; description: string; city?: string; runways?: number };
}

/** The files' contents, checked. */
export interface AirRoutes {
  readonly nodes: readonly NodeRow[];
  readonly routes: readonly { from: NodeRow; to: NodeRow; dist: number }[];
  readonly contains: readonly { from: NodeRow; to: NodeRow }[];
}

/** Reads both files, and throws an `InputError` at the first fault in them. */
export function readAirRoutes(folder: string): AirRoutes {
  const nodes = new Map<string, NodeRow>();
  const nodeColumns = ['~id', '~label', 'code', 'desc', 'city', 'runways'];
  for (const row of readCsv(join(folder, NODES_FILE), nodeColumns)) {
    const id = row.text('~id');
    if (nodes.has(id)) throw row.fault(`the ~id ${id} is used twice.`);
    nodes.set(id, nodeOf(row));
  }

  const endOf = (row: Row, column: string, ...kinds: Kind[]): NodeRow => {
    const node = nodes.get(row.text(column));
    if (node && kinds.includes(node.kind)) return node;
    throw row.fault(`${column} ${row.text(column)} is no ${kinds.join(' or ')} in ${NODES_FILE}.`);
  };
  const routes = [];
  const contains = [];
  for (const row of readCsv(join(folder, EDGES_FILE), ['~from', '~to', '~label', 'dist'])) {
    const label = labelOf(row, ['route', 'contains']);
    const to = endOf(row, '~to', 'airport');
    if (label === 'route') {
      routes.push({ from: endOf(row, '~from', 'airport'), to, dist: row.wholeNumber('dist') });
    } else {
      contains.push({ from: endOf(row, '~from', 'country', 'continent'), to });
    }
  }
  return { nodes: [...nodes.values()], routes, contains };
}

function nodeOf(row: Row): NodeRow {
  const kind = labelOf(row, Object.keys(KINDS) as Kind[]);
  const values = { code: row.text('code'), description: row.text('desc') };
  if (kind !== 'airport') return { kind, values };
  return {
    kind,
    values: { ...values, city: row.text('city'), runways: row.wholeNumber('runways') },
  };
}

function labelOf<Label extends string>(row: Row, labels: Label[]): Label {
  const label = labels.find((it) => it === row.text('~label'));
  if (label !== undefined) return label;
  throw row.fault(`~label is "${row.text('~label')}". Write one of ${labels.join(', ')}.`);
}

/** Puts the data in the place of any earlier load, all of it or none. */
export async function loadAirRoutes(graph: Graph, data: AirRoutes): Promise<void> {
  await graph.transaction(async () => {
    await graph.repository(Entry).all().deleteAll();

    const ids = new Map<NodeRow | undefined, number>();
    for (const [kind, model] of Object.entries(KINDS)) {
      const rows = data.nodes.filter((row) => row.kind === kind);
      const entries = await graph.repository<Entry>(model).createMany(rows.map((it) => it.values));
      entries.forEach((entry, at) => ids.set(rows[at], entry.id));
    }

    // Every end is one of the nodes, as readAirRoutes() checked.
    const id = (row: NodeRow) => ids.get(row)!;
    await graph
      .repository(Route)
      .createMany(data.routes.map(({ from, to, dist }) => [id(from), id(to), { dist }]));
    await graph
      .repository(Contains)
      .createMany(data.contains.map(({ from, to }) => [id(from), id(to)]));
  });
}
