import pg from 'pg';

/** The first value that a statement gives, on a connection of its own. */
export async function ask(url: string, text: string, values: unknown[] = []): Promise<unknown> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query({ text, values, rowMode: 'array' })).rows[0]?.[0];
  } finally {
    await client.end();
  }
}
