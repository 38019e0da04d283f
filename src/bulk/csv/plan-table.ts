import { checkName } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import type { Table } from '../../core/records.js';
import { badFile, option, placed, type Place } from '../import/faults.js';
import type { ReadContext } from '../import/rows.js';
import { COLUMNS, indexOfColumn, listColumns, type EndChoice } from './choices.js';
import { fold, type Role } from './column.js';
import { END_NAMES, type Header } from './header.js';
import type { End, Field, Neighbours, TablePlan, TableRequest } from './table.js';

/** Not a word that only ends so, as `paid` does. */
const ID_NAME = /(?:I[dD]|[\s_-]id)$/;
const ENDS = 'the options from and to (--from and --to)';

/** One plan, or for a table with both `:LABEL` and `:TYPE`, one for nodes and one for the rest. */
export function planTable(
  header: Header,
  request: TableRequest,
  neighbours: Neighbours,
  context: ReadContext,
  place: Place,
): [TablePlan, TablePlan?] {
  const planWithout = (...roles: Role[]): TablePlan => {
    const fields = header.fields.map((it): Field =>
      roles.includes(it.role) ? { ...it, role: 'ignore' } : it,
    );
    return new TablePlanner({ ...header, fields }, request, neighbours, context, place).plan();
  };
  const holdsBoth =
    (request.holds ?? request.from ?? request.to) === undefined &&
    ['id', 'label', 'start', 'end', 'type'].every((it) =>
      header.fields.some(({ role }) => role === it),
    );
  return holdsBoth ? [planWithout('start', 'end', 'type'), planWithout('label')] : [planWithout()];
}

/** Decides what a table holds and what each column is for, or says why it cannot. */
class TablePlanner {
  readonly #fields: readonly Field[];

  constructor(
    private readonly header: Header,
    private readonly request: TableRequest,
    private readonly neighbours: Neighbours,
    private readonly context: ReadContext,
    private readonly place: Place,
  ) {
    this.#fields = header.fields;
  }

  plan(): TablePlan {
    return this.#holds() === 'node' ? this.#nodes() : this.#relationships();
  }

  #holds(): Table {
    const { holds, from, to } = this.request;
    if (holds !== undefined) return holds;
    if (from || to || this.#all('start', 'end', 'type').length > 0) return 'relationship';
    if (this.#all('id', 'label').length > 0 || this.context.labels.length > 0) return 'node';
    if (this.context.type !== undefined || this.#usualEnds()) return 'relationship';
    const ways = `as nodes (--nodes), as relationships (--relationships), or with ${ENDS}`;
    throw this.#refuse(`The header does not say what the rows are. Give the file ${ways}.`);
  }

  #nodes(): TablePlan {
    const [stray] = this.#all('start', 'end', 'type');
    if (stray) {
      const advice = 'Give the file as relationships (--relationships)';
      throw this.#refuse(`Only relationships have such a column. ${advice}.`, stray);
    }
    const marked = this.#one('id');
    const id = marked ?? this.#plainId();
    const labelFields = this.#all('label');
    const label = marked?.options?.get('label');
    const labels = [...this.context.labels];
    if (label !== undefined) labels.push(checkName(label, placed(this.place, 'The label')));
    if (labels.length + labelFields.length === 0 && this.#isNeptune(id)) labels.push('vertex');

    // Plain tables often number their rows alike, so each kind of node has ids of its own.
    const space = marked ? (marked.space ?? '') : labels.join(':') || fold(id?.name ?? '');
    const { spaces } = this.neighbours;
    const names = id?.name ? [id.name, ...labels.flatMap((it) => [it, it + id.name])] : [];
    for (const name of names.map(fold).filter((it) => it !== 'id')) {
      spaces.set(name, (spaces.get(name) ?? space) === space ? space : '');
    }
    const idIn = { space, column: id?.title, open: marked === undefined };
    return { ...this.#columns([]), holds: 'node', id, idIn, labels, labelFields };
  }

  /** The column `id`, or else a first column such as `personId`, unless it is said to be text. */
  #plainId(): Field | undefined {
    const [first] = this.#fields;
    const ofLabel = this.context.labels.map((label) => fold(`${label}id`));
    const isId = first && (ID_NAME.test(first.name) || ofLabel.includes(fold(first.name)));
    return (
      this.#named('id') ?? (isId && first.type !== 'string' && !first.array ? first : undefined)
    );
  }

  #relationships(): TablePlan {
    const { from, to } = this.request;
    const marks = [this.#one('start'), this.#one('end')];
    const usual = (from ?? marks[0]) && (to ?? marks[1]) ? undefined : this.#usualEnds();
    const [start, end] = [
      this.#end(from, marks[0] ?? usual?.[0]),
      this.#end(to, marks[1] ?? usual?.[1]),
    ];
    const type = this.context.type ?? (this.#isNeptune(start.field) ? 'edge' : undefined);
    const typeField = this.#one('type', 'label') ?? (type ? undefined : this.#named('type'));
    if (type === undefined && typeField === undefined) {
      const ways = `${option('type', '--type TYPE')}, or name a column with --column :TYPE=COLUMN`;
      throw this.#refuse(`The relationships have no type. Set ${ways}.`);
    }
    const columns = this.#columns([start.field, end.field, typeField]);
    return { ...columns, holds: 'relationship', id: this.#one('id'), start, end, type, typeField };
  }

  #end(choice: EndChoice | undefined, found: Field | undefined): End {
    const field = choice
      ? this.#fields[indexOfColumn(this.#fields, choice.column, this.place)]
      : found;
    if (field === undefined) {
      const reason = choice
        ? `The table has no column ${quote(choice.column)}.`
        : `The header does not say where relationships start and end. Set ${ENDS}.`;
      throw this.#refuse(`${reason} ${listColumns(this.#fields)}`);
    }
    if (choice?.node === undefined) {
      const space = field.space ?? this.neighbours.spaces.get(fold(field.name)) ?? '';
      return { field, nodes: { space, column: field.title } };
    }
    const { labels, key } = choice.node;
    const typed = { ...field, type: key.type ?? field.type, array: false };
    return { field: typed, nodes: { labels: [...this.context.labels, ...labels], key: key.name } };
  }

  /** Two columns named after tables of nodes, or else a pair such as source and target. */
  #usualEnds(): readonly Field[] | undefined {
    const linked = this.#fields.filter(({ name }) => this.neighbours.spaces.has(fold(name)));
    if (linked.length === 2 && !this.request.from && !this.request.to) {
      const [start, end] = linked.map(({ title }) => quote(title));
      const reason = `Relationships run from ${start} to ${end}. To turn them, set ${ENDS}.`;
      this.context.warn(placed({ file: this.place.file }, reason));
      return linked;
    }
    const pairs = END_NAMES.map((pair) => pair.flatMap((name) => this.#named(name) ?? []));
    return pairs.find((pair) => pair.length === 2);
  }

  #columns(taken: readonly (Field | undefined)[]): Header & { properties: Field[] } {
    const isTaken = ({ index }: Field): boolean => taken.some((it) => it?.index === index);
    const properties = this.#fields.filter((it) => it.name !== '' && !isTaken(it));
    const seen = new Set<string>();
    for (const field of properties) {
      // One property may have a column for each type of its values, as export writes it.
      const signature = `${field.type ?? 'string'} ${field.array === true} ${field.name}`;
      if (seen.has(signature)) {
        const advice = `Rename it with ${COLUMNS} as NAME=${field.index + 1}`;
        throw this.#refuse(`An earlier column has the same name. ${advice}.`, field);
      }
      seen.add(signature);
    }
    if (!this.header.hasHeader) return { ...this.header, properties };
    const isBlank = (it: Field): boolean => it.role === 'property' && !it.name && !isTaken(it);
    const fields = [...this.#fields];
    for (let last = fields.at(-1); last && isBlank(last); last = fields.at(-1)) fields.pop();
    for (const { title } of fields.filter(isBlank)) {
      const reason = `It has no header, so is left out. Name it with ${COLUMNS} as NAME=${title}.`;
      this.context.warn(placed({ ...this.place, column: title }, reason));
    }
    return { ...this.header, fields, properties };
  }

  #all(...roles: Role[]): Field[] {
    return this.#fields.filter(({ role }) => roles.includes(role));
  }

  #one(...roles: Role[]): Field | undefined {
    const [first, second] = this.#all(...roles);
    if (first === undefined || second === undefined) return first;
    throw this.#refuse(`A table has one such column, and ${quote(first.title)} is one.`, second);
  }

  #named(name: string): Field | undefined {
    return this.#fields.find((it) => it.role === 'property' && fold(it.name) === name);
  }

  #isNeptune(field: Field | undefined): boolean {
    return field?.title.startsWith('~') === true;
  }

  #refuse(reason: string, field?: Field): Error {
    return badFile({ ...this.place, column: field?.title }, reason);
  }
}
