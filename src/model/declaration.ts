import { createHash } from 'node:crypto';
import type { Analysis } from '../core/analysis.js';
import type { LabelTest } from '../core/labels.js';
import type { Link } from '../core/link.js';
import type { Table } from '../core/records.js';
import type { Domain } from '../core/values/domain.js';

/**
 * One thing that the models ask of the stored graph. The catalog holds these as JSON, so their
 * fields are part of the storage format. `owner` is a label, or a relationship type.
 */
export type Declaration =
  /** An index for the scan of one label or type. */
  | { readonly kind: 'scan'; readonly table: Table; readonly owner: string }
  | IndexDeclaration
  | HasOneDeclaration
  | UniqueLinkDeclaration
  | OnDeleteDeclaration
  | TimestampDeclaration
  | SearchDeclaration
  | AutoIndexDeclaration;

export interface IndexedKey {
  readonly key: string;
  readonly domain: Domain;
}

export interface IndexDeclaration {
  readonly kind: 'index' | 'unique';
  readonly table: Table;
  readonly owner: string;
  readonly keys: readonly IndexedKey[];
  /** The index or constraint of Cypher's that it is a part of, if no model declared it. */
  readonly partOf?: { readonly object: 'index' | 'constraint'; readonly name: string };
}

/** A type of relationship, and what its ends must be. */
export interface RelationshipKind {
  readonly type: string;
  readonly startLabels: LabelTest;
  readonly endLabels: LabelTest;
}

/** The node at one `side` has at most one such relationship. */
export interface HasOneDeclaration extends RelationshipKind {
  readonly kind: 'hasOne';
  readonly side: 'start' | 'end';
}

/** Two nodes have at most one such relationship between them. */
export interface UniqueLinkDeclaration extends RelationshipKind {
  readonly kind: 'uniqueLink';
  readonly eitherWay: boolean;
}

export type OnDelete = 'unlink' | 'cascade' | 'restrict';

export interface OnDeleteDeclaration {
  readonly kind: 'onDelete';
  readonly owner: string;
  readonly link: Link;
  readonly action: OnDelete;
}

export interface TimestampDeclaration {
  readonly kind: 'timestamp';
  readonly table: Table;
  readonly owner: string;
  readonly key: string;
  readonly event: 'created' | 'updated';
}

export interface SearchDeclaration {
  readonly kind: 'search';
  readonly table: Table;
  readonly owner: string;
  readonly key: string;
  readonly analysis: Analysis;
}

/** No model declares this. It is recorded by `setAutomatic()`, for every writer to obey. */
export interface AutoIndexDeclaration {
  readonly kind: 'autoIndex';
  readonly table: Table;
  readonly index: number;
  readonly analysis: Analysis;
  readonly enabled: boolean;
  readonly properties: readonly string[];
}

/** A stored key whose values are kept in an index, for one label or type or else for all. */
export interface SearchedKey {
  readonly table: Table;
  readonly owner?: string;
  readonly index: number;
  readonly key: string;
  readonly analysis: Analysis;
}

export function searchedKeys(it: Declaration): SearchedKey[] {
  if (it.kind === 'search') return [{ ...it, index: declaredIndex(it) }];
  if (it.kind !== 'autoIndex' || !it.enabled) return [];
  const { table, index, analysis } = it;
  return it.properties.map((key) => ({ table, index, key, analysis }));
}

/** The analysis is part of it, so that an older release's terms never mix with a newer one's. */
export function declaredIndex({ table, owner, key, analysis }: SearchDeclaration): number {
  const identity = [table, owner, key, analysis.toLowerCase, analysis.analyzer];
  return -1 - createHash('sha256').update(JSON.stringify(identity)).digest().readUIntBE(0, 6);
}

/** Postgres cuts identifiers at 63 bytes, and the statistics of an index add a suffix. */
const LONGEST_STEM = 40;

/**
 * The name of a declaration and of its index: readable at the start, unique by a hash at the end.
 * What a rule does is no part of it, so that a changed rule takes the place of the old one.
 */
export function nameOf(declaration: Declaration): string {
  if (declaration.kind === 'autoIndex') return autoIndexName(declaration.table);
  const identity = [declaration.kind, ...identityOf(declaration)];
  const hash = createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 16);
  const owner = 'owner' in declaration ? declaration.owner : declaration.type;
  const keys = 'keys' in declaration ? declaration.keys.map(({ key }) => key) : [];
  const words = [declaration.kind, owner, ...keys].join('_').toLowerCase();
  return `${words.replace(/[^a-z0-9]+/g, '_').slice(0, LONGEST_STEM)}_${hash}`;
}

export function autoIndexName(table: Table): string {
  return `${table}_auto_index`;
}

function identityOf(it: Exclude<Declaration, AutoIndexDeclaration>): unknown[] {
  switch (it.kind) {
    case 'scan':
      return [it.table, it.owner];
    case 'index':
    case 'unique':
      return [it.table, it.owner, it.keys.map(({ key, domain }) => [key, domain])];
    case 'hasOne':
      return [it.type, it.startLabels, it.endLabels, it.side];
    case 'uniqueLink':
      return [it.type, it.startLabels, it.endLabels, it.eitherWay];
    case 'onDelete':
      return [it.owner, it.link.types, it.link.direction, it.link.labels];
    case 'timestamp':
    case 'search':
      return [it.table, it.owner, it.key];
  }
}

/** A declaration as a clause of a message. */
export function describeDeclaration(it: Declaration): string {
  switch (it.kind) {
    case 'scan':
      return `the ${it.table === 'node' ? 'label' : 'type'} ${it.owner} is indexed`;
    case 'index':
    case 'unique': {
      const keys = it.keys.map(({ key }) => key).join(', ');
      const name = it.keys.length === 1 ? `${it.owner}.${keys}` : `${it.owner}(${keys})`;
      return `${name} is ${it.kind === 'unique' ? 'unique' : 'indexed'}`;
    }
    case 'hasOne': {
      const owner = describeLabels(it.side === 'start' ? it.startLabels : it.endLabels);
      return `each ${owner} has one ${it.side === 'start' ? 'outgoing' : 'incoming'} ${it.type}`;
    }
    case 'uniqueLink': {
      const [start, end] = [describeLabels(it.startLabels), describeLabels(it.endLabels)];
      return `${it.type} links each ${start} and ${end} once`;
    }
    case 'onDelete': {
      const links = `${it.link.types.join()} to ${describeLabels(it.link.labels)}`;
      return `deleting a ${it.owner} does ${it.action} on ${links}`;
    }
    case 'timestamp':
      return `${it.owner}.${it.key} is set when ${it.event}`;
    case 'search':
      return `${it.owner}.${it.key} has ${it.analysis.type} search`;
    case 'autoIndex':
      return `${it.table}s are indexed by ${it.properties.join(', ')}`;
  }
}

/** By the last label of each alternative, which is that of the class itself. */
export function describeLabels(test: LabelTest): string {
  return test.map((labels) => labels.at(-1) ?? 'node').join(' or ');
}
