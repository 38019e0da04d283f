import type { Context } from '../command.js';
import type { Entity } from '../place.js';

/** Shows each hit and runs a line for it, in the transaction of the command that found it. */
export async function runForEach(
  hits: readonly Entity[],
  line: string,
  { shell, out, signal, depth }: Context,
): Promise<void> {
  // What is (me) stays as it was, though the line may move the shell.
  const { display } = shell;
  for (const hit of hits) {
    const reader = shell.reader();
    const steps = [...reader.read(line.replace(/\$i\b/g, String(hit.id))), ...reader.end()];
    out.line(display.entity(hit));
    await shell.run(steps, signal, depth + 1);
  }
}
