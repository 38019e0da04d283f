import { quote } from '../../core/describe.js';
import type { PropertyType } from '../../core/values/value-types.js';
import { unescapeName } from './escapes.js';

export type Role = 'property' | 'id' | 'label' | 'start' | 'end' | 'type' | 'ignore';

/** What a header says of its column. */
export interface Column {
  /** What messages call it: its header in the file, or else its number. */
  readonly title: string;
  /** The property that it fills, or `''`. */
  readonly name: string;
  readonly role: Role;
  /** Text, if none is named. */
  readonly type?: PropertyType | undefined;
  readonly array?: boolean | undefined;
  readonly space?: string | undefined;
  /** From the braces that may follow, by name in lower case. */
  readonly options?: ReadonlyMap<string, string> | undefined;
  /** Why the text after a colon is no type. All of the header is then the name. */
  readonly doubt?: string | undefined;
}

const NEPTUNE = new Map<string, Role>([
  ['~id', 'id'],
  ['~label', 'label'],
  ['~from', 'start'],
  ['~to', 'end'],
]);

const ROLES = new Map<string, Role>([
  ['id', 'id'],
  ['label', 'label'],
  ['startid', 'start'],
  ['endid', 'end'],
  ['type', 'type'],
  ['ignore', 'ignore'],
]);

/** A graph has no type for a time of day, a duration or a point, so those stay as written. */
const TYPE_NAMES: Record<PropertyType, string> = {
  string: 'string char time localtime duration point',
  integer: 'int integer long short byte',
  float: 'float double',
  boolean: 'boolean bool',
  bigint: 'bigint',
  date: 'date datetime localdatetime',
  json: 'json',
};

const TYPES = new Map(
  Object.entries(TYPE_NAMES).flatMap(([type, names]) =>
    // The keys of that record are its key type.
    names.split(' ').map((name) => [name, type as PropertyType] as const),
  ),
);

const NAME = /^(?:[^\\:]|\\[^])*/;
const SUFFIX = /^:\s*([a-z][a-z_ ]*)(?:\(([^()]*)\)\s*)?(\[\]\s*)?(?:\{([^{}]*)\})?$/i;

/** Longer than any name with its type, and short enough for the patterns here. */
const LONGEST = 1000;

/** Reads a header in the syntax of Neptune or of neo4j-admin, as in `~id` or `tags:string[]`. */
export function parseColumn(header: string, title = header.trim()): Column {
  const text = header.trim();
  if (text.length > LONGEST) return { title, name: text, role: 'property' };
  const neptune = NEPTUNE.get(text.toLowerCase().replace(/^~ +/, '~'));
  if (neptune !== undefined) return { title, name: '', role: neptune };

  let colon = NAME.exec(text)?.[0].length ?? 0;
  if (text[colon] !== ':') return { title, name: text.replaceAll('\\:', ':'), role: 'property' };
  // A name may hold colons of its own, as in `dc:title:string`.
  let found = SUFFIX.exec(text.slice(colon));
  while (found === null && (colon = text.indexOf(':', colon + 1)) >= 0) {
    found = SUFFIX.exec(text.slice(colon));
  }
  const [, word = '', space, array, braces] = found ?? [];
  const name = unescapeName(text.slice(0, colon));
  const options = parseOptions(braces);
  const role = ROLES.get(fold(word));
  if (role !== undefined) {
    const type = TYPES.get(fold(options.get('id-type') ?? ''));
    return { title, name: role === 'id' ? name : '', role, type, space: space?.trim(), options };
  }
  const type = TYPES.get(fold(word));
  if (type !== undefined && /^(?:single|set|)$/.test(fold(space ?? ''))) {
    return { title, name, role: 'property', type, array: array !== undefined, options };
  }
  const suffix = quote(text.slice(text.lastIndexOf(':') + 1).trim());
  const doubt = `${suffix} is no type, such as string, int, float, boolean, date or json`;
  return { title, name: text, role: 'property', doubt };
}

function parseOptions(text = ''): Map<string, string> {
  const pairs = text.matchAll(/([\w-]+)\s*:\s*(?:"([^"]*)"|'([^']*)'|([^,]*))/g);
  return new Map(
    Array.from(pairs, ([, name = '', double, single, bare = '']) => [
      name.toLowerCase(),
      double ?? single ?? bare.trim(),
    ]),
  );
}

/** Makes `Person ID`, `person_id` and `personId` one name. */
export function fold(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** Whether export wrote this column with apostrophes and backslashes that import takes off. */
export function isEscaped(column: Column): boolean {
  return column.options?.get('escaped')?.toLowerCase() === 'true';
}
