import { throwIfCancelled } from '../../src/core/arguments.js';
import { makePath, type Path } from '../../src/core/path.js';
import { readId, readRecord, RECORD_COLUMNS } from '../../src/core/records.js';
import type { Row, StoredRecord } from '../../src/core/records.js';
import type { Step } from '../../src/query/plan.js';
import { recordsOf } from '../../src/query/steps.js';
import type { Shape } from '../shape.js';
import { preload } from './preload.js';
import { invalidQuery, relationshipAt, type ChainState, type Place } from './state.js';

/** The objects for rows that begin with a place's record, with what `with()` asked for. */
export async function wrapRows(
  state: ChainState,
  place: Place,
  rows: readonly Row[],
  signal: AbortSignal | undefined,
): Promise<object[]> {
  const { shape } = place;
  const entities = rows.map((row) => shape.wrap(readRecord(shape.table, row)));
  if (state.preloads.size > 0) await preload(state, place, entities, signal);
  return entities;
}

export async function readEntities(
  state: ChainState,
  place: Place,
  steps: readonly Step[],
  signal: AbortSignal | undefined,
): Promise<object[]> {
  const rows = await state.mapper.store.read({ steps, result: recordsOf(place.variable) }, signal);
  return wrapRows(state, place, rows, signal);
}

export async function* streamEntities(
  state: ChainState,
  place: Place,
  signal: AbortSignal | undefined,
): AsyncGenerator<object> {
  const plan = { steps: state.steps, result: recordsOf(place.variable) };
  for await (const rows of state.mapper.store.stream(plan, signal)) {
    for (const entity of await wrapRows(state, place, rows, signal)) {
      throwIfCancelled(signal);
      yield entity;
    }
  }
}

export async function readWithRelationships(
  state: ChainState,
  place: Place,
  signal: AbortSignal | undefined,
): Promise<{ node: object; relationship: object }[]> {
  const via = relationshipAt(place, 'withRels()');
  if (via === place) throw invalidQuery('withRels() needs nodes, not relationships.');
  const records = [{ of: place.variable }, { of: via.variable }];
  const plan = { steps: state.steps, result: { kind: 'records', records } as const };
  const rows = await state.mapper.store.read(plan, signal);
  const nodes = await wrapRows(state, place, rows, signal);
  return nodes.map((node, at) => {
    const record = readRecord('relationship', rows[at] ?? [], RECORD_COLUMNS.node.length);
    return { node, relationship: via.shape.wrap(record) };
  });
}

export async function readPaths(
  state: ChainState,
  place: Place,
  signal: AbortSignal | undefined,
): Promise<Path<object, object>[]> {
  const { along, steps, mapper } = state;
  if (along?.[0]?.table !== 'node') {
    throw invalidQuery(
      'paths() needs a chain of nodes, with no repeat() of a step that has distinct() or limit().',
    );
  }
  const rows = await mapper.store.read(
    { steps, result: { kind: 'paths', legs: place.legs } },
    signal,
  );
  const paths = rows.map((row) => pathOf(row, along));
  const ends = paths.map(({ end }) => end);
  await preload(state, place, ends, signal);
  return paths;
}

/** The object for a row on a path, by the last of the shapes that covers it. */
export function wrapAlong(shapes: readonly Shape[], record: StoredRecord): object {
  const shape = shapes.findLast((it) => it.covers(record)) ?? shapes[0];
  if (shape === undefined) throw invalidQuery('The chain keeps no paths.');
  return shape.wrap(record);
}

function pathOf([start, links, stops]: Row, shapes: readonly Shape[]): Path<object, object> {
  const rowsOf = (json: string | null | undefined): Row[] => JSON.parse(json ?? '[]') as Row[];
  const relationships = rowsOf(links).map((row) => readRecord('relationship', row));
  const nodes = new Map(
    rowsOf(stops).map((row) => [readId(row[0]), wrapAlong(shapes, readRecord('node', row))]),
  );
  const ids = [readId(start)];
  for (const { startId, endId } of relationships)
    ids.push(ids.at(-1) === startId ? endId : startId);
  return makePath(
    ids.flatMap((id) => nodes.get(id) ?? []),
    relationships.map((record) => wrapAlong(shapes, record)),
  );
}
