// A program that is killed in the middle of a load into an empty graph: URL SCHEMA.
import { connect } from '../../index.js';

const [url, schema] = process.argv.slice(2);
let dropped = false;
const graph = await connect({
  url,
  schema,
  onQuery({ sql }) {
    dropped ||= sql.startsWith('drop index');
    if (dropped && sql.startsWith('copy')) process.kill(process.pid, 'SIGKILL');
  },
});
await graph.bulk(async (load) => {
  for (let n = 0; n < 5000; n++) await load.node('Lost', { n });
});
await graph.close();
