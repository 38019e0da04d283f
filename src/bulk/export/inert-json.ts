const ACTIVE = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff\ufffd-\uffff]/g;

/**
 * The same JSON, with escapes for what JSON allows raw but a terminal would act on, another reader
 * would take for a line break or for damage, or XML cannot hold.
 */
export function inertJson(json: string): string {
  return json.replace(ACTIVE, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
