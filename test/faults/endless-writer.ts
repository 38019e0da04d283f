// A program that writes until it is killed, and prints each step that was acknowledged: URL FIRST.
import { writeSync } from 'node:fs';
import { connect } from '../../index.js';

const [url, first] = process.argv.slice(2);
const graph = await connect({ url });
await graph.migrate({ projections: true });
await graph.indexes.setAutomatic('node', { keys: ['text'], type: 'fulltext' });

const CREATE = 'CREATE (:Half {step: $step, text: $text})-[:PAIR]->(:Half {step: $step})';

for (let step = Number(first); ; step++) {
  const text = `step ${step} ${'of some length '.repeat(200)}`;
  if (step % 2 === 0) await graph.query(CREATE, { step, text });
  else {
    await graph.bulk(async (load) => {
      const start = await load.node('Half', { step, text });
      await load.relationship(start, 'PAIR', await load.node('Half', { step }));
    });
  }
  writeSync(1, `${step}\n`);
}
