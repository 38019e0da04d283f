import { describe, quote } from '../core/describe.js';
import { ModelError } from '../core/errors.js';
import { associationsOf, endModels } from './association-of.js';
import { modelOf } from './model-of.js';
import type { Model } from './model.js';
import type { Class } from './options.js';

/** The models of the classes, and of every class that they extend or lead to. */
export function gatherModels(classes: readonly Class[]): Set<Model> {
  if (!Array.isArray(classes)) {
    throw new ModelError(`models must be an array of classes, not ${describe(classes)}.`);
  }
  const models = new Set(Array.from(classes, modelOf));
  const byName = new Map<string, Model>();
  for (const model of models) {
    for (const related of relatedTo(model)) if (related !== undefined) models.add(related);
    const what = `${model.table === 'node' ? 'label' : 'type'} ${quote(model.owner)}`;
    const rival = byName.get(`${model.table} ${model.owner}`);
    if (rival !== undefined) {
      throw new ModelError(
        `Two classes, ${rival.name} and ${model.name}, have the ${what}. Give each its own in ` +
          'its decorator, as minified code must.',
      );
    }
    byName.set(`${model.table} ${model.owner}`, model);
  }
  return models;
}

function relatedTo(model: Model): (Model | undefined)[] {
  return model.table === 'node'
    ? [model.parent, ...associationsOf(model).flatMap(({ targets, via }) => [...targets, via])]
    : [...(endModels(model, 'from') ?? []), ...(endModels(model, 'to') ?? [])];
}
