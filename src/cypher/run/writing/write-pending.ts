import type { CypherError } from '../../../core/errors.js';
import { ANY_LABELS, decodeLabels, encodeLabels } from '../../../core/labels.js';
import type { StoredRecord, Table } from '../../../core/records.js';
import { emptyPatch, type Patch } from '../../../core/values/patch.js';
import { FIRST, idIn, scan, where } from '../../../query/steps.js';
import { deleteDetaching, deleteUnlinked } from '../../../store/delete-nodes.js';
import { deleteMatching } from '../../../store/delete.js';
import { insertNodes } from '../../../store/insert-nodes.js';
import { insertRelationships } from '../../../store/insert-relationships.js';
import { readRecords } from '../../../store/read-records.js';
import type { Store } from '../../../store/store.js';
import { stampNew } from '../../../store/timestamps.js';
import { updateEach } from '../../../store/update-each.js';
import { updateMatching } from '../../../store/update.js';
import { runtimeFault } from '../../syntax/faults.js';
import type { Entity, NodeValue, RelationshipValue } from '../../values/entities.js';
import type { QueryChanges } from '../result.js';
import type { KnownEntities } from './known-entities.js';

/** The changes that are not written yet. */
export interface Pending {
  readonly nodes: NodeValue[];
  readonly links: { relationship: RelationshipValue; start: NodeValue; end: NodeValue }[];
  /** The stored text of each changed property, or null for one that was removed. */
  readonly texts: Map<Entity, Map<string, string | null>>;
  readonly relabelled: Set<NodeValue>;
  /** Each deleted entity, and whether its relationships go with it. */
  readonly doomed: Map<Entity, boolean>;
}

export function nothingPending(): Pending {
  return { nodes: [], links: [], texts: new Map(), relabelled: new Set(), doomed: new Map() };
}

interface Writing extends Pending {
  readonly store: Store;
  readonly known: KnownEntities;
  readonly counts: QueryChanges;
}

/**
 * Writes in a few statements, however many rows there are. What frees a unique key goes before
 * what may take it.
 *
 * @returns The deleted nodes that were kept, since they still have relationships.
 */
export async function writePending(
  pending: Pending,
  store: Store,
  known: KnownEntities,
  counts: QueryChanges,
): Promise<Entity[]> {
  const writing = { ...pending, store, known, counts };
  const linked = pending.doomed.size > 0 ? await writeDeletions(writing) : [];
  await writeUpdates(writing);
  await writeCreations(writing);
  return linked;
}

export function stillLinked(node: Entity): CypherError {
  const name = node.id < 0 ? 'A new node' : `Node ${node.id}`;
  const message = `${name} cannot be deleted while it has relationships. Use DETACH DELETE.`;
  return runtimeFault('ConstraintVerificationFailed', 'DeleteConnectedNode', message);
}

async function writeDeletions({ doomed, links, store, known, counts }: Writing): Promise<Entity[]> {
  for (const { relationship, start, end } of links) {
    const ends = [start, end].filter(({ deleted }) => deleted);
    if (ends.some((node) => doomed.get(node))) relationship.deleted = true;
    if (relationship.deleted) counts.relationshipsDeleted++;
    else if (ends[0] !== undefined) throw stillLinked(ends[0]);
  }
  const [relationships, detached, plain]: [number[], number[], Entity[]] = [[], [], []];
  for (const [entity, detach] of doomed) {
    if (entity.id < 0) counts.nodesDeleted += entity.table === 'node' ? 1 : 0;
    else if (entity.table === 'relationship') relationships.push(entity.id);
    else if (detach) detached.push(entity.id);
    else plain.push(entity);
  }
  if (relationships.length > 0) {
    const steps = [scan('relationship'), where(idIn(FIRST, relationships))];
    counts.relationshipsDeleted += await deleteMatching(store, 'relationship', steps);
  }
  if (detached.length > 0) {
    const gone = await deleteDetaching(store, detached);
    counts.nodesDeleted += gone.nodes.length;
    counts.relationshipsDeleted += gone.relationships;
    markDeleted(known, new Set(gone.nodes));
  }
  if (plain.length === 0) return [];
  const { count, linked } = await deleteUnlinked(
    store,
    plain.map(({ id }) => id),
  );
  counts.nodesDeleted += count;
  return plain.filter(({ id }) => linked.has(id));
}

function markDeleted({ nodes, relationships }: KnownEntities, ids: ReadonlySet<number>): void {
  for (const node of nodes.values()) node.deleted ||= ids.has(node.id);
  for (const it of relationships.values()) {
    it.deleted ||= ids.has(it.record.startId) || ids.has(it.record.endId);
  }
}

async function writeUpdates(writing: Writing): Promise<void> {
  const { store, known, texts } = writing;
  const relabelled = [...writing.relabelled].filter(({ deleted }) => !deleted);
  const labelChanges = relabelled.map((node) => {
    const old = decodeLabels(node.record.labels);
    const add = [...node.labels].filter((label) => !old.includes(label));
    return { id: node.id, add, remove: old.filter((label) => !node.labels.has(label)) };
  });
  const relabel = async (way: 'add' | 'remove'): Promise<void> => {
    const changing = labelChanges.filter((it) => it[way].length > 0);
    for (const [text, group] of groupBy(changing, (it) => encodeLabels(it[way]))) {
      const steps = [
        scan('node'),
        where(
          idIn(
            FIRST,
            group.map(({ id }) => id),
          ),
        ),
      ];
      const labels = { add: [], remove: [], [way]: decodeLabels(text) };
      await updateMatching(store, 'node', steps, emptyPatch(), undefined, labels);
    }
  };
  await relabel('remove');
  const changed = [...texts.keys()].filter((it) => it.id >= 0 && !it.deleted);
  for (const [table, entities] of groupBy(changed, (it): Table => it.table)) {
    const changes = entities.map((it) => ({ record: it.record, patch: patchOf(writing, it) }));
    const records = await updateEach(store, table, changes, 'text');
    for (const it of entities) known.written(it, records.get(it.id) ?? it.record);
  }
  await relabel('add');
  adoptAll(
    known,
    relabelled,
    await readRecords(
      store,
      'node',
      relabelled.map(({ id }) => id),
    ),
  );
}

async function writeCreations(writing: Writing): Promise<void> {
  const { store, known } = writing;
  const stored = (entity: Entity, name: string): string =>
    stampNew(store, entity.table, name, patchOf(writing, entity).set);
  const nodes = writing.nodes.filter(({ deleted }) => !deleted);
  for (const [labels, group] of groupBy(nodes, (node) => encodeLabels([...node.labels]))) {
    adoptAll(
      known,
      group,
      await insertNodes(
        store,
        labels,
        group.map((it) => stored(it, labels)),
      ),
    );
  }
  const links = writing.links.filter(({ relationship }) => !relationship.deleted);
  for (const [type, group] of groupBy(links, ({ relationship }) => relationship.type)) {
    const rows = group.map(({ relationship, start, end }) => {
      return { startId: start.id, endId: end.id, properties: stored(relationship, type) };
    });
    const kind = { type, startLabels: ANY_LABELS, endLabels: ANY_LABELS };
    const records = await insertRelationships(store, kind, rows);
    adoptAll(
      known,
      group.map(({ relationship }) => relationship),
      records,
    );
  }
}

function adoptAll(
  known: KnownEntities,
  entities: readonly Entity[],
  records: readonly (StoredRecord | undefined)[],
): void {
  entities.forEach((entity, at) => known.written(entity, records[at] ?? entity.record));
}

function patchOf({ texts }: Pending, entity: Entity): Patch {
  const patch = emptyPatch();
  for (const [key, text] of texts.get(entity) ?? []) {
    if (text === null) patch.remove.push(key);
    else patch.set.set(key, text);
  }
  return patch;
}

function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
