function from(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

/** These sort the values of temporal functions. One with no `#` stands for all of its examples. */
const SORTING_TEMPORAL_VALUES = [
  ...[...from(11, 20), ...from(33, 42)].map((number) => `WithOrderBy1 [${number}]`),
  ...from(6, 10).map((example) => `WithOrderBy1 [45] #${example}`),
  ...from(11, 20).map((number) => `WithOrderBy2 [${number}]`),
];

/** Whether a scenario must be refused by name. Every other one must pass. */
export function isKnownGap(path: string, id: string): boolean {
  return (
    /[\\/]temporal[\\/]/.test(path) ||
    SORTING_TEMPORAL_VALUES.some((gap) => id === gap || id.startsWith(`${gap} #`))
  );
}
