const PER_ROUND = 5000;

/** The items in lists short enough that all of their text and terms fit in memory. */
export function* inRounds<T>(items: Iterable<T>): Generator<readonly T[]> {
  let round: T[] = [];
  for (const item of items) {
    if (round.push(item) < PER_ROUND) continue;
    yield round;
    round = [];
  }
  if (round.length > 0) yield round;
}
