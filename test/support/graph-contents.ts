import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { ExportOptions, Graph } from 'kithgraph';
import { sql } from 'kysely';

export interface Contents {
  /** The stored labels and properties of each node, by id. */
  readonly nodes: string[];
  /** Each relationship, sorted, with its ends as their places among the nodes. */
  readonly relationships: string[];
}

/** All that a graph stores but its ids and versions, in the exact stored text. */
export async function contentsOf({ schema, kysely }: Graph): Promise<Contents> {
  const [node, relationship] = [sql.id(schema, 'node'), sql.id(schema, 'relationship')];
  const nodes = await sql<{ it: string }>`
    select labels || ' ' || properties::text as it from ${node} order by id`.execute(kysely);
  const relationships = await sql<{ it: string }>`
    with placed as (select id, row_number() over (order by id) - 1 as place from ${node})
    select concat_ws(' ', a.place, r.type, b.place, r.properties::text) as it from ${relationship} r
    join placed a on a.id = r.start_id join placed b on b.id = r.end_id`.execute(kysely);
  return {
    nodes: nodes.rows.map(({ it }) => it),
    relationships: relationships.rows.map(({ it }) => it).sort(),
  };
}

/** The text that an export writes to a stream. */
export async function exported(graph: Graph, options?: ExportOptions): Promise<string> {
  const stream = new PassThrough();
  const [written] = await Promise.all([text(stream), graph.export(stream, options)]);
  return written;
}

/** A stream of the text's bytes, in pieces of that size. */
export function textStream(content: string | Buffer, size = 65_536): Readable {
  const bytes = Buffer.from(content);
  const length = Math.ceil(bytes.length / size);
  return Readable.from(
    Array.from({ length }, (_, at) => bytes.subarray(at * size, (at + 1) * size)),
  );
}

/** Stores a chain of that many nodes, each with 200 characters of text. */
export async function storeChain({ schema, kysely }: Graph, length: number): Promise<void> {
  const [node, relationship] = [sql.id(schema, 'node'), sql.id(schema, 'relationship')];
  await sql`insert into ${node} (labels, properties)
    select ':Link:', jsonb_build_object('text', repeat('x', 200))
    from generate_series(1, ${sql.lit(length)})`.execute(kysely);
  await sql`insert into ${relationship} (start_id, end_id, type, start_labels, end_labels)
    select id - 1, id, 'NEXT', labels, labels from ${node} order by id offset 1`.execute(kysely);
}
