/**
 * A test of a node's labels: it passes with all the labels of any one alternative.
 * `[['Person', 'Student'], ['Robot']]` is a student or a robot.
 */
export type LabelTest = readonly (readonly string[])[];

export const ANY_LABELS: LabelTest = [[]];

/** The stored form of a set of labels: sorted and delimited, as in `:Person:Student:`. */
export function encodeLabels(labels: readonly string[]): string {
  const sorted = [...new Set(labels.map(escapeLabel))].sort(byCodePoint);
  return `:${sorted.map((label) => `${label}:`).join('')}`;
}

export function decodeLabels(text: string): string[] {
  const labels = text.split(':').slice(1, -1);
  if (!text.includes('%')) return labels;
  return labels.map((it) => it.replaceAll('%3A', ':').replaceAll('%25', '%')).sort(byCodePoint);
}

/** The part of the stored text that a node with this label has. */
export function delimitLabel(label: string): string {
  return `:${escapeLabel(label)}:`;
}

export function passesLabels(stored: string, test: LabelTest): boolean {
  return test.some((labels) => labels.every((label) => stored.includes(delimitLabel(label))));
}

function escapeLabel(label: string): string {
  return label.replaceAll('%', '%25').replaceAll(':', '%3A');
}

/** The order of `COLLATE "C"`, so that SQL can rebuild the same text. */
function byCodePoint(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
