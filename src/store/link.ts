import { sql } from 'kysely';
import { UniqueViolationError } from '../core/errors.js';
import { passesLabels } from '../core/labels.js';
import { readRecord, type RelationshipRecord } from '../core/records.js';
import { mergePatches, type Patch } from '../core/values/patch.js';
import { arrayText } from '../database/statement.js';
import { describeDeclaration } from '../model/declaration.js';
import type { RelationshipKind } from '../model/declaration.js';
import {
  all,
  any,
  argument,
  hasType,
  outputs,
  recordColumns,
} from '../query/compile/expressions.js';
import {
  checkEnds,
  insertRelationships,
  labelsOfEnds,
  type NewRelationship,
} from './insert-relationships.js';
import type { InsertOptions } from './insertion.js';
import { guardedIds, heldUnder, type Ends } from './link-locks.js';
import { lockNodes } from './lock-nodes.js';
import type { LinkRule } from './rules.js';
import type { Store } from './store.js';
import { updateEach } from './update-each.js';
import type { Stored } from './upsert.js';

export interface NewLink extends NewRelationship {
  /** What to change if the association is unique and has this link already. */
  readonly merge?: Patch | undefined;
}

type Linked = Stored<RelationshipRecord>;

/** Links that a unique rule makes one, and the rules that hold for them. */
interface Group {
  readonly link: NewLink;
  readonly rules: readonly LinkRule[];
  merge: Patch | undefined;
  result?: Linked;
}

/**
 * Creates relationships as the models' associations want: a has-one's old link is replaced, and a
 * unique association's is kept. Writers take turns by locking the nodes that the rules are about,
 * and the unique indexes stop whoever does not.
 */
export async function link(
  store: Store,
  kind: RelationshipKind,
  links: readonly NewLink[],
  options: InsertOptions = {},
): Promise<Linked[]> {
  const rules = store.rules.onLinks(kind.type);
  if (rules.length === 0 || links.length === 0) {
    const records = await insertRelationships(store, kind, links, options);
    return records.flatMap((record) => (record ? [{ record, created: true }] : []));
  }
  return store.database.atomically(async () => {
    await lockNodes(store, guardedIds(rules, links));
    const labels = await labelsOfEnds(store, links);
    checkEnds(kind, links, labels);
    const groupOfEach = groupLinks(links, rules, labels);
    const groups = [...new Set(groupOfEach)];
    for (const rule of rules) refuseSecondLink(rule, groups);
    // A rival's link may be unseen: it took no lock, or this transaction's snapshot hides it. In
    // the first case a second round finds it. In the second, skipping duplicates makes Postgres
    // report a serialization failure, which can be retried. Any other fails in the second round.
    for (const skipDuplicates of [true, false]) {
      await keepExisting(store, kind.type, unsettled(groups), labels);
      await removeReplaced(store, rules, unsettled(groups));
      await insertFresh(store, kind, unsettled(groups), { ...options, skipDuplicates });
    }
    await applyMerges(store, groups);
    return groupOfEach.flatMap(({ link, result }, at) =>
      result ? [{ record: result.record, created: result.created && link === links[at] }] : [],
    );
  });
}

function applies(rule: LinkRule, ends: Ends, labels: ReadonlyMap<number, string>): boolean {
  const [start = '', end = ''] = [labels.get(ends.startId), labels.get(ends.endId)];
  const fits = (a: string, b: string): boolean =>
    passesLabels(a, rule.startLabels) && passesLabels(b, rule.endLabels);
  return fits(start, end) || (rule.kind === 'uniqueLink' && rule.eitherWay && fits(end, start));
}

/** What links have in common if a unique rule makes them one. */
function pairKey(rules: readonly LinkRule[], { startId, endId }: Ends): string | undefined {
  const unique = rules.filter((rule) => rule.kind === 'uniqueLink');
  if (unique.length === 0) return undefined;
  const swap = startId > endId && unique.some((rule) => rule.eitherWay);
  return swap ? `${endId} ${startId}` : `${startId} ${endId}`;
}

function groupLinks(
  links: readonly NewLink[],
  all: readonly LinkRule[],
  labels: ReadonlyMap<number, string>,
): Group[] {
  const byPair = new Map<string | undefined, Group>();
  return links.map((link) => {
    const rules = all.filter((rule) => applies(rule, link, labels));
    const key = pairKey(rules, link);
    const earlier = key === undefined ? undefined : byPair.get(key);
    if (earlier !== undefined && link.merge)
      earlier.merge = mergePatches(earlier.merge, link.merge);
    const group = earlier ?? { link, rules, merge: link.merge };
    byPair.set(key, group);
    return group;
  });
}

async function keepExisting(
  store: Store,
  type: string,
  groups: readonly Group[],
  labels: ReadonlyMap<number, string>,
): Promise<void> {
  const byPair = new Map(groups.map((group) => [pairKey(group.rules, group.link), group]));
  byPair.delete(undefined);
  if (byPair.size === 0) return;
  const starts = [...byPair.values()].map(({ link }) => link.startId);
  const ends = [...byPair.values()].map(({ link }) => link.endId);
  const values = [arrayText([...starts, ...ends]), arrayText([...ends, ...starts])];
  const rows = await store.runTemplate(`links between ${type}`, values, () => {
    const tests = [sql`r.start_id = pair.a and r.end_id = pair.b`, ...hasType(sql`r.type`, [type])];
    return sql`select found.* from unnest(${argument(0, 'bigint[]')}, ${argument(1, 'bigint[]')})
      pair(a, b) cross join lateral (select ${outputs(recordColumns('relationship', 'r'))}
      from ${store.table('relationship')} r where ${all(tests)} limit 1 for key share) found`;
  });
  for (const record of rows.map((row) => readRecord('relationship', row))) {
    const rules = store.rules.onLinks(type).filter((rule) => applies(rule, record, labels));
    const group = byPair.get(pairKey(rules, record));
    if (group !== undefined) group.result = { record, created: false };
  }
}

async function applyMerges(store: Store, groups: readonly Group[]): Promise<void> {
  const changes = groups.flatMap(({ link, result, merge }) =>
    result && merge && (!result.created || merge !== link.merge)
      ? [{ record: result.record, patch: merge }]
      : [],
  );
  const updated = await updateEach(store, 'relationship', changes);
  for (const group of groups) {
    const record = group.result && updated.get(group.result.record.id);
    if (record && group.result) group.result = { ...group.result, record };
  }
}

async function removeReplaced(
  store: Store,
  rules: readonly LinkRule[],
  fresh: readonly Group[],
): Promise<void> {
  const hasOnes = rules.filter((rule) => rule.kind === 'hasOne');
  const owners = hasOnes.map((rule) => ownersUnder(rule, fresh));
  if (owners.every((ids) => ids.length === 0)) return;
  await store.runTemplate(`replace ${JSON.stringify(hasOnes)}`, owners.map(arrayText), () => {
    const table = store.table('relationship');
    return sql`delete from ${table} where id = any(array(
      select id from ${table} where ${any(heldUnder(hasOnes))} order by id for update))`;
  });
}

function ownersUnder(rule: LinkRule, groups: readonly Group[]): number[] {
  const links = groups.filter(({ rules }) => rules.includes(rule)).map(({ link }) => link);
  return guardedIds([rule], links);
}

function refuseSecondLink(rule: LinkRule, groups: readonly Group[]): void {
  const ids = rule.kind === 'hasOne' ? ownersUnder(rule, groups) : [];
  if (new Set(ids).size === ids.length) return;
  throw new UniqueViolationError(`One call links a node twice, but ${describeDeclaration(rule)}.`);
}

function unsettled(groups: readonly Group[]): Group[] {
  return groups.filter(({ result }) => result === undefined);
}

async function insertFresh(
  store: Store,
  kind: RelationshipKind,
  fresh: readonly Group[],
  options: InsertOptions,
): Promise<void> {
  const links = fresh.map(({ link }) => link);
  const records = await insertRelationships(store, kind, links, options);
  fresh.forEach((group, at) => {
    const record = records[at];
    if (record !== undefined) group.result = { record, created: true };
  });
}
