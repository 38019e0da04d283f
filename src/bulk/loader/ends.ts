import { sql } from 'kysely';
import { KithgraphError } from '../../core/errors.js';
import { ANY_LABELS, passesLabels } from '../../core/labels.js';
import { readId, readText } from '../../core/records.js';
import { arrayText } from '../../database/statement.js';
import { argument, outputs } from '../../query/compile/expressions.js';
import { checkEnds } from '../../store/insert-relationships.js';
import type { Channel } from './channel.js';
import type { KnownLabels } from './known-labels.js';
import type { Linked, NewRelationship } from './rows.js';

type LabelsOf = (id: number) => string | undefined;

/** The row with the labels of its ends, unless one is missing or of the wrong class. */
export function link<Tag>(
  row: NewRelationship<Tag>,
  id: number,
  labelsOf: LabelsOf,
): Linked<Tag> | undefined {
  const { type, startId, endId, properties, tag, kind } = row;
  const startLabels = labelsOf(startId);
  const endLabels = labelsOf(endId);
  if (startLabels === undefined || endLabels === undefined) return undefined;
  const fits =
    kind === undefined ||
    (passesLabels(startLabels, kind.startLabels) && passesLabels(endLabels, kind.endLabels));
  return fits ? { id, type, startId, endId, properties, tag, startLabels, endLabels } : undefined;
}

/** Reads the ends that the load did not add, and keeps them from being deleted or relabelled. */
export async function readEnds(
  channel: Channel,
  rows: readonly NewRelationship[],
  known: KnownLabels,
): Promise<LabelsOf> {
  const ids = new Set<number>();
  for (const { startId, endId } of rows) {
    if (known.get(startId) === undefined) ids.add(startId);
    if (known.get(endId) === undefined) ids.add(endId);
  }
  if (ids.size === 0) return (id) => known.get(id);
  const found = await channel.runTemplate('lock ends', [arrayText([...ids])], () => {
    return sql`select ${outputs([sql`id`, sql`labels`])} from ${channel.store.table('node')}
      where id = any(${argument(0, 'bigint[]')}) order by id for key share`;
  });
  const stored = new Map(found.map((row) => [readId(row[0]), readText(row, 1)]));
  return (id) => known.get(id) ?? stored.get(id);
}

/** Why {@link link} refused a row. */
export function endFault(row: NewRelationship, labelsOf: LabelsOf): KithgraphError {
  const kind = row.kind ?? { type: row.type, startLabels: ANY_LABELS, endLabels: ANY_LABELS };
  const ends = new Map<number, string>();
  for (const id of [row.startId, row.endId]) {
    const labels = labelsOf(id);
    if (labels !== undefined) ends.set(id, labels);
  }
  try {
    checkEnds(kind, [row], ends);
  } catch (error) {
    if (error instanceof KithgraphError) return error;
  }
  throw new TypeError('The ends of this relationship have no fault.');
}
