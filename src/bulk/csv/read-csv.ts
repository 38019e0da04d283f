import { quote } from '../../core/describe.js';
import { peek } from '../import/bytes.js';
import { badFile, option, placed } from '../import/faults.js';
import type { ImportRow, ReadContext } from '../import/rows.js';
import { expectedNames, isByNumber, readHeader } from './header.js';
import { findLayout } from './layout.js';
import { planTable } from './plan-table.js';
import { RowSplitter, type CsvRow, type Dialect } from './row-splitter.js';
import { TableRows } from './table-rows.js';
import type { Neighbours, TablePlan, TableRequest } from './table.js';

const SAMPLE_LENGTH = 60_000;

/** Reads one table, which may come in several parts. The first has the header. */
export class CsvReader {
  /** Whether the table is known to hold no nodes. */
  holdsRelationships = false;
  readonly #request: TableRequest;
  readonly #neighbours: Neighbours;
  #dialect: Dialect | undefined;
  #header: CsvRow | undefined;
  #rows: [TableRows, TableRows?] | undefined;

  constructor(request: TableRequest, neighbours: Neighbours) {
    this.#request = request;
    this.#neighbours = neighbours;
  }

  async *read(part: AsyncIterable<string>, context: ReadContext): AsyncGenerator<ImportRow[]> {
    const { file, limits } = context;
    const [sample, text] = await peek(part, SAMPLE_LENGTH, (chunks) => chunks.join(''));
    try {
      const dialect = this.#dialect
        ? { ...this.#dialect, skipLines: 0 }
        : (this.#dialect = this.#findDialect(sample, context));
      const splitter = new RowSplitter(file, dialect, limits);
      let last: CsvRow | undefined;
      const convert = (rows: CsvRow[]): ImportRow[] => {
        const [first] = rows;
        if (first === undefined) return [];
        const [table, links] = (this.#rows ??= this.#plan(first, context));
        table.file = file;
        if (links) links.file = file;
        const isHeader = last === undefined && first.raw === this.#header?.raw;
        last = rows.at(-1);
        return (isHeader ? rows.slice(1) : rows).map((row) =>
          (links?.isRelationship(row) ? links : table).rowOf(row),
        );
      };
      for await (const chunk of text) yield convert(splitter.split(chunk, false));
      yield convert(splitter.split('', true));
      if (this.#rows === undefined) throw badFile({ file }, 'The file has no header and no rows.');
      if (last && /^(?:grand )?totals?:?$/i.test(last.fields[0] ?? '')) {
        const reason = 'This row was read as data. If it holds totals, remove it.';
        context.warn(placed({ file, line: last.line }, reason));
      }
    } finally {
      await text.return?.();
    }
  }

  #findDialect(text: string, context: ReadContext): Dialect {
    const { file, limits } = context;
    const { options } = this.#request;
    const names = expectedNames(this.#request, this.#neighbours);
    const whole = text.length < SAMPLE_LENGTH;
    const headless = !(options.header ?? !isByNumber(this.#request));
    const { dialect, title } = findLayout({ file, text, whole, options, limits, names, headless });
    if (title !== undefined) {
      const start = `The table starts here, below ${quote(title.raw)}, which was left out.`;
      const advice = `To start elsewhere, set ${option('skipLines', '--skip-lines N')}.`;
      context.warn(placed({ file, line: dialect.skipLines + 1 }, `${start} ${advice}`));
    }
    return dialect;
  }

  #plan(first: CsvRow, context: ReadContext): [TableRows, TableRows?] {
    const [request, neighbours] = [this.#request, this.#neighbours];
    const header = readHeader(first, request, neighbours, context);
    if (header.hasHeader) this.#header = first;
    const place = { file: context.file, line: first.line };
    const [table, links] = planTable(header, request, neighbours, context, place);
    this.holdsRelationships = table.holds === 'relationship';
    const options = { ...request.options, delimiter: this.#dialect?.delimiter };
    const rowsOf = (plan: TablePlan): TableRows => new TableRows(plan, options, context);
    return links ? [rowsOf(table), rowsOf(links)] : [rowsOf(table)];
  }
}
