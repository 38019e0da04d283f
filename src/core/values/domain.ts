import type { PropertyType } from './value-types.js';

/** The values that compare with each other. One outside the domain counts as absent. */
export type Domain = 'text' | 'number' | 'instant' | 'boolean' | 'json';

export function domainOf(type: PropertyType): Domain {
  if (type === 'string') return 'text';
  if (type === 'date') return 'instant';
  return type === 'boolean' || type === 'json' ? type : 'number';
}
