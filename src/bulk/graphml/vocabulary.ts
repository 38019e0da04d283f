export const GRAPHML_NAMESPACE = 'http://graphml.graphdrawing.org/xmlns';

/**
 * Of the attributes that say what GraphML cannot, and that other readers pass over: `type` on a
 * key, and as JSON `name` on a key, `labels` on a node and `label` on an edge.
 */
export const OWN_NAMESPACE = 'urn:kithgraph:graphml';

/** The keys that hold labels and types in TinkerPop's files, and in ours. */
export const LABEL_KEYS = { node: 'labelV', edge: 'labelE' } as const;

/** What stands between the labels in one `labelV`. */
export const LABEL_SEPARATOR = '::';

export type Element = keyof typeof LABEL_KEYS;
