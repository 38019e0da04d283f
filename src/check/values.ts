import { sql } from 'kysely';
import { LONGEST_NAME_BYTES } from '../core/arguments.js';
import type { Table } from '../core/records.js';
import { TAGS } from '../core/values/value-types.js';
import type { Store } from '../store/store.js';
import type { RowFault } from './inspection.js';

const DAY = '[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])';
const INSTANT = `^${DAY}T([01][0-9]|2[0-3])(:[0-5][0-9]){2}[.][0-9]{3}Z$`;

/** What can be wrong with `properties`, as a whole and in each value. */
export function valueFaults(store: Store, table: Table): RowFault[] {
  const rows = store.table(table);
  const members = sql`jsonb_each(case jsonb_typeof(properties) when 'object' then properties end)`;
  const tags = sql`array[${sql.join(TAGS.map((tag) => sql.lit(tag)))}]`;
  // 400 years on, the calendar is the same, and there is no year 0.
  const dayExists = sql`extract(day from make_date(substr(text, 1, 4)::integer + 400,
    substr(text, 6, 2)::integer, 1) + substr(text, 9, 2)::integer - 1) = substr(text, 9, 2)::integer`;
  return [
    {
      invariant: 'values',
      table,
      rows: sql`select id from ${rows} where jsonb_typeof(properties) is distinct from 'object'
        or exists (select from ${members} where value = 'null'
          or octet_length(key) not between 1 and ${sql.lit(LONGEST_NAME_BYTES)})`,
      fault:
        'have properties that are no object, or hold a null, or a key that is empty or too long',
      advice: 'Remove those keys.',
    },
    {
      invariant: 'values',
      table,
      // An array's elements are values in their turn. What lies inside an object is plain JSON.
      rows: sql`with recursive item(id, value) as (
          select id, value from ${rows}, ${members} where strpos(properties::text, '"$') > 0
          union all select id, element from item,
          jsonb_array_elements(case jsonb_typeof(value) when 'array' then value end) element)
        select id from item, coalesce(value ->> '$date', value ->> '$bigint') text
        where jsonb_typeof(value) = 'object' and value ?| ${tags} and case
          when value = jsonb_build_object('$json', value -> '$json') then false
          when value = jsonb_build_object('$bigint', text) then text !~ '^-?[0-9]+$'
          when value = jsonb_build_object('$date', text) and text ~ ${sql.lit(INSTANT)}
            then not ${dayExists}
          else true end`,
      fault: 'have a $date, $bigint or $json that is not in its stored form',
      advice: 'Write those properties again.',
    },
  ];
}
