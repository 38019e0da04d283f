/** A value as `JSON.stringify` can take it, with each bigint as its digits. */
export function withoutBigints(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  return Array.isArray(value) ? value.map(withoutBigints) : value;
}

/** The same, for each value of an object. */
export function toJsonObject(values: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, withoutBigints(value)]),
  );
}
