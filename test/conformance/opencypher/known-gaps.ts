/** The scenarios outside `expressions/temporal` that use a temporal function, which is refused. */
export const KNOWN_GAPS: readonly string[] = [];
