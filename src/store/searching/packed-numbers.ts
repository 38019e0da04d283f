import { sql } from 'kysely';
import { readId } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { literal } from '../../query/compile/expressions.js';

const DECIMAL = '^ *[-+]?([0-9]{1,100}[.]?[0-9]{0,100}|[.][0-9]{1,100})([eE][-+]?[0-9]{1,2})? *$';

/** A property as a stored number: NaN if it is absent, and -Infinity if it is no number. */
export function storedNumber(properties: Sql, key: string): Sql {
  const value = sql`(${properties} -> ${literal(key)})`;
  const text = sql`coalesce(${value} ->> '$bigint', ${properties} ->> ${literal(key)})`;
  return sql`case coalesce(jsonb_typeof(${value}), 'null')
    when 'number' then ${value}::float8 when 'null' then 'NaN'
    else case when ${text} ~ ${sql.lit(DECIMAL)} then ${text}::float8 else '-Infinity' end end`;
}

/**
 * An aggregate that packs the numbers of all rows into one text, eight bytes to each. A row of the
 * protocol for each relationship would cost several times more to send and to parse.
 */
export function pack(integers: readonly Sql[], floats: readonly Sql[] = []): Sql {
  const fields = [
    ...integers.map((value) => sql`int8send(${value})`),
    ...floats.map((value) => sql`float8send(${value})`),
  ];
  return sql`encode(string_agg(${sql.join(fields, sql` || `)}, null), 'hex')`;
}

/** Reads what {@link pack} made, one number after another. */
export class PackedNumbers {
  readonly #bytes: DataView;
  #at = 0;

  constructor(text: string | null | undefined) {
    const { buffer, byteOffset, byteLength } = Buffer.from(text ?? '', 'hex');
    this.#bytes = new DataView(buffer, byteOffset, byteLength);
  }

  /** How many numbers are yet to be read. */
  get left(): number {
    return (this.#bytes.byteLength - this.#at) / 8;
  }

  integer(): number {
    const at = this.#at;
    this.#at += 8;
    const value = this.#bytes.getInt32(at) * 2 ** 32 + this.#bytes.getUint32(at + 4);
    return Number.isSafeInteger(value) ? value : readId(String(this.#bytes.getBigInt64(at)));
  }

  float(): number {
    return this.#bytes.getFloat64((this.#at += 8) - 8);
  }
}
