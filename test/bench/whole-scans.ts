import { connect, type ConnectOptions, type Graph, type QueryEvent } from 'kithgraph';
import pg from 'pg';
import { target } from './measure.js';

/** Looks at each plan for the given values, and at the generic one that a statement may get. */
export async function wholeScans(
  url: string,
  options: ConnectOptions,
  work: (graph: Graph) => Promise<void>,
): Promise<void> {
  const sent: QueryEvent[] = [];
  const graph = await connect({ url, ...options, onQuery: (event) => sent.push(event) });
  sent.length = 0;
  await work(graph);
  await graph.close();
  const client = new pg.Client(url);
  await client.connect();
  console.log(`\nPlans of ${sent.length} statements, custom and generic`);
  let scans = 0;
  for (const mode of ['force_custom_plan', 'force_generic_plan']) {
    for (const { sql, parameters } of sent) {
      await client.query(`set plan_cache_mode = ${mode}; prepare checked as ${sql}`);
      const values = parameters.map((value) => pg.escapeLiteral(String(value)));
      const call = values.length > 0 ? `checked(${values.join()})` : 'checked';
      const { rows } = await client.query(`explain execute ${call}`);
      const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
      // An index that is read with no condition is read whole, unless it is that of one class.
      const whole = plan
        .split('->')
        .filter((step) => /Scan .*on (node|relationship)\b/.test(step))
        .filter((step) => !/(Index|Recheck) Cond|using scan_/.test(step));
      if (whole.length > 0) console.log(plan);
      scans += whole.length;
      await client.query('deallocate checked');
    }
  }
  await client.end();
  target('the number of whole-table scans', scans, 'at most', 0);
}
