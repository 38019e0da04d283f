/*
 * What one of kithgraph's own statements does. Those are in lower case, and have users' text only
 * in quotes. Nothing can be told of the caller's SQL, where any function may write.
 */

const QUOTED = /'[^']*'|"[^"]*"/g;
const WRITES = /\b(insert|update|delete|commit)\b/;
const QUERY = /^[\s(]*(select|with|show|explain)\b/;
/** What a standby refuses besides: row locks and sequences. */
const NEEDS_PRIMARY = /\b(share|nextval|setval)\b/;

export function mayWrite(sql: string): boolean {
  return WRITES.test(sql.replace(QUOTED, ''));
}

export function onlyReads(sql: string): boolean {
  const bare = sql.replace(QUOTED, '');
  return QUERY.test(bare) && !WRITES.test(bare) && !NEEDS_PRIMARY.test(bare);
}
