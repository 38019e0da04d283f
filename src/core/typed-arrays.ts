export type NumberArray = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** The same array, or one twice as long as needed if it has no room for `length` items. */
export function withRoom<T extends NumberArray>(array: T, length: number, fill = 0): T {
  return length <= array.length ? array : resized(array, length * 2, fill);
}

/** A copy with another length. */
export function resized<T extends NumberArray>(array: T, length: number, fill = 0): T {
  // Each of these constructors makes an array of its own kind from a length.
  const copy = new (array.constructor as new (length: number) => T)(length);
  if (fill !== 0) copy.fill(fill, array.length);
  copy.set(array.subarray(0, length));
  return copy;
}
