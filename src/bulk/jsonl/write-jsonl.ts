import { decodeLabels } from '../../core/labels.js';
import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import { inertJson } from '../export/inert-json.js';
import type { ExportSource } from '../export/writer.js';

/** A line for each node, then for each relationship, shaped as Neo4j's APOC writes and reads. */
export async function* writeJsonl(source: ExportSource): AsyncGenerator<string> {
  for await (const nodes of source.records('node')) yield inertJson(nodes.map(nodeLine).join(''));
  for await (const relationships of source.records('relationship')) {
    yield inertJson(relationships.map(relationshipLine).join(''));
  }
}

function nodeLine({ id, labels, properties }: NodeRecord): string {
  const names = JSON.stringify(decodeLabels(labels));
  return `{"type":"node","id":"${id}","labels":${names},"properties":${properties}}\n`;
}

function relationshipLine({ id, type, startId, endId, properties }: RelationshipRecord): string {
  return (
    `{"type":"relationship","id":"${id}","label":${JSON.stringify(type)},` +
    `"start":{"id":"${startId}"},"end":{"id":"${endId}"},"properties":${properties}}\n`
  );
}
