const QUOTED = /'[^']*'|"[^"]*"/g;
const READS = /^[\s(]*(select|with|show|explain)\b/;
/** `update` and `share` also stand in locking clauses. */
const WRITES = /\b(insert|update|delete|share|nextval|setval)\b/;

/**
 * Whether one of kithgraph's own statements only reads. Those are in lower case, and have users'
 * text only in quotes. Nothing can be told of the caller's SQL, where any function may write.
 */
export function onlyReads(sql: string): boolean {
  return READS.test(sql) && !WRITES.test(sql.replace(QUOTED, ''));
}
