import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { Default, Graph, Many, One } from 'kithgraph';

@Node({ uniqueKeys: [['city', 'number']] })
export class Branch extends NodeEntity {
  @Property('string') city!: string;
  @Property('integer') number!: number;
  @HasMany(() => Account, { origin: 'branch', onDelete: 'restrict' }) accounts!: Many<Account>;
}

@Node()
export class Account extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('string', { unique: true, nullable: true }) email!: string | null;
  @Property('integer', { default: 0 }) balance!: Default<number>;
  @Property('integer', { version: true }) version!: Default<number>;
  @HasOne(() => Branch, { type: 'HELD_AT' }) branch!: One<Branch>;
  @HasOne(() => Card, { type: 'HAS_CARD', onDelete: 'cascade' }) card!: One<Card>;
  @HasMany(() => Account, { type: 'PARTNER', direction: 'both', unique: true })
  partners!: Many<Account>;
}

@Node()
export class Card extends NodeEntity {
  @HasOne(() => Account, { origin: 'card' }) account!: One<Account>;
}

@Relationship({ type: 'PAYS', from: () => Account, to: () => Account, unique: true })
export class Mandate extends RelationshipEntity<Account, Account> {
  @Property('integer') amount!: number;
}

export const bankModels = [Branch, Account, Card, Mandate];

export function namesIn(graph: Graph): Promise<string[]> {
  return graph.repository(Account).orderBy('name').pluck('name');
}

export function accountRows(count: number): { name: string }[] {
  return Array.from({ length: count }, (_, at) => ({ name: `n${String(at).padStart(4, '0')}` }));
}
