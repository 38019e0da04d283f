import type { Plan, Step, Variable } from '../../query/plan.js';
import type { Predicate } from '../../query/predicate.js';
import { where } from '../../query/steps.js';
import type { Count, Doubt, Rank, RankKey, Term } from '../../query/table-plan.js';
import type { Expression } from '../syntax/tree.js';
import type { Outcome } from './batch.js';
import type { Page, Request, Tally } from './request.js';
import { Selection, type Reader } from './selection.js';
import type { Draft } from './translate/draft.js';
import { PLACE } from './translate/inputs.js';
import { KIND, kindOf } from './translate/kinds.js';
import { NEVER, or } from './translate/sides.js';
import { canonicalOf, presenceOf, subjectOf, type Subject } from './translate/subjects.js';
import { isDecided, translate } from './translate/translate.js';

/** A request as a plan, for the batches whose operands are of the same kinds. */
export interface Variant {
  readonly steps: Plan['steps'];
  readonly terms: readonly Term[];
  readonly readers: readonly { readonly slot: number; readonly read: Reader }[];
  /** The conditions that the process must check. */
  readonly residue: readonly Expression[];
  /** The column with the place of the input row, where there are several. */
  readonly placeAt: number | undefined;
  /** The column that tells, in the first row, that a page cannot be trusted. */
  readonly doubtAt: number | undefined;
}

/** `undefined` for a page that SQL cannot give with these operands. */
export function variantOf(request: Request, draft: Draft): Variant | undefined {
  const { graph, optionals, counts, page, after } = request;
  const { steps: matching, conditions } = translate(graph, draft, false);
  const steps: Step[] = [...matching];
  for (const it of optionals) {
    steps.push({ kind: 'optional', steps: translate(it, draft, true).steps });
  }
  const open = graph.conditions.filter((it) => !isDecided(conditions.get(it)));
  if (page && open.some((it) => conditions.get(it) === undefined)) return undefined;
  const residue = page ? [] : open;
  const needs = residue.reduce((all, it) => all.read(it), request.needs.copy());
  if (request.first && residue.length === 0) {
    steps.push(where({ kind: 'finds', steps: steps.splice(0) }));
  }

  const selection = new Selection(draft, counts && (page ? 'canonical' : 'spelled'));
  const readers = [...draft.meanings].flatMap(([name, meaning]) => {
    const need = draft.isInput(name) ? undefined : needs.get(name);
    return need ? [{ slot: after.slotOf(name), read: selection.reader(meaning, need) }] : [];
  });
  const placeAt = draft.inputs.many ? selection.add(selection.keep(PLACE)) : undefined;
  const summary = new Summary(draft, selection);
  if (page) summary.doubt(...open.map((it) => conditions.get(it)?.doubt ?? NEVER));
  for (const tally of counts ?? []) {
    const at = selection.add(summary.count(tally));
    readers.push({ slot: after.slotOf(tally.name), read: (row) => BigInt(row[at] ?? 0) });
  }
  if (counts) steps.push(summary.group());
  const rank = page && summary.rank(page, counts !== undefined);
  if (page && !rank) return undefined;
  const doubtAt = rank?.doubt && selection.add({ kind: 'variable', of: rank.doubt.as });
  const all = [...draft.inputs.steps(), ...steps, ...(rank ? [rank] : [])];
  return { steps: all, terms: selection.terms, readers, residue, placeAt, doubtAt };
}

/** The steps that merge and sort matches, and the rows that would make those wrong. */
class Summary {
  readonly #counts = new Map<string, Count>();
  #doubts: Predicate[] = [];

  constructor(
    readonly draft: Draft,
    readonly selection: Selection,
  ) {}

  doubt(...predicates: Predicate[]): void {
    this.#doubts.push(...predicates);
  }

  count({ name, argument, distinct }: Tally): Term {
    const subject = argument && subjectOf(argument, this.draft);
    const value = subject && (distinct ? canonicalOf(subject) : presenceOf(subject));
    if (value?.kind === 'canonical') this.doubt({ kind: 'composite', value });
    const as = this.draft.inputs.nextVariable();
    this.#counts.set(name, { as, value, distinct });
    return { kind: 'variable', of: as };
  }

  group(): Step {
    const keys = this.selection.groupKeys;
    for (const { value } of keys.values) {
      if (value.kind === 'canonical') this.doubt({ kind: 'composite', value });
    }
    const doubt = this.#takeDoubt();
    if (doubt) this.doubt(this.#isTrue(doubt.as));
    return { kind: 'group', ...keys, counts: [...this.#counts.values()], doubt };
  }

  rank({ orderBy, skip, limit }: Page, grouped: boolean): Rank | undefined {
    const { inputs } = this.draft;
    const isCount = (it: Outcome): number =>
      kindOf(it) === KIND.integer && (it as bigint) >= 0n && (it as bigint) < 2n ** 53n ? 1 : 0;
    if ([skip, limit].some((it) => it && inputs.observe(it, isCount) !== 1)) return undefined;
    const [offset, most] = [skip, limit].map(
      (it) => it && inputs.single(it, 'bigint', (value) => Number(value)),
    );
    const isSure = or(...this.#doubts) === NEVER;
    const keys = orderBy.map(({ expression, descending }) => this.#key(expression, descending));
    const first = orderBy[0] && subjectOf(orderBy[0].expression, this.draft);
    const index = isSure && !grouped && first ? this.#indexFor(first) : undefined;
    return { kind: 'rank', keys, offset, limit: most, index, doubt: this.#takeDoubt() };
  }

  #key(expression: Expression, descending: boolean): RankKey {
    const subject = subjectOf(expression, this.draft);
    const count = expression.kind === 'variable' ? this.#counts.get(expression.name) : undefined;
    if (subject === undefined) {
      return { value: { kind: 'variable', of: count!.as }, mixed: false, descending };
    }
    const value = this.selection.merged(canonicalOf(subject));
    const mixed = subject.kind === 'property';
    if (mixed) this.doubt({ kind: 'composite', value });
    return { value, mixed, descending };
  }

  #indexFor(subject: Subject): Rank['index'] {
    if (subject.kind !== 'property' || subject.element.optional) return undefined;
    const { of, key } = subject.stored;
    const domains = this.draft.indexedDomains(subject.element, key, true);
    const domain = domains.find((it) => it !== 'json');
    return domain && { kind: 'indexed', of, key, domain };
  }

  #isTrue(of: Variable): Predicate {
    const right = { kind: 'given', value: this.draft.inputs.fixed('boolean', 'true') } as const;
    return { kind: 'relate', left: { kind: 'variable', of }, operator: '=', right };
  }

  #takeDoubt(): Doubt | undefined {
    const when = or(...this.#doubts.splice(0));
    return when === NEVER ? undefined : { as: this.draft.inputs.nextVariable(), when };
  }
}
