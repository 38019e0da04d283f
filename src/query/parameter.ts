export type ScalarType = 'text' | 'numeric' | 'bigint' | 'boolean' | 'jsonb';
export type ParameterType = ScalarType | `${ScalarType}[]`;

/** A value in a plan. The compiler sees only its type and its slot. */
export interface Parameter {
  readonly type: ParameterType;
  readonly slot?: number;
}

/** What reaches the driver. Lists and JSON are already in Postgres' text form. */
export type ParameterValue = string | number;

let collected: ParameterValue[] = [];

class BoundParameter implements Parameter {
  constructor(
    readonly type: ParameterType,
    readonly value: ParameterValue,
  ) {}

  toJSON(): Parameter {
    return { type: this.type, slot: collected.push(this.value) - 1 };
  }
}

export function parameter(type: ParameterType, value: ParameterValue): Parameter {
  return new BoundParameter(type, value);
}

/** A plan taken apart: plans that differ only in their values have the same shape. */
export interface Shaped {
  /** The plan as JSON, with a slot number in the place of each value. */
  readonly shape: string;
  readonly values: readonly ParameterValue[];
}

export function shapeOf(plan: object): Shaped {
  const values: ParameterValue[] = (collected = []);
  const shape = JSON.stringify(plan);
  collected = [];
  return { shape, values };
}

/** The value of a parameter in a plan that is still being built. */
export function valueOf(bound: Parameter): ParameterValue | undefined {
  return bound instanceof BoundParameter ? bound.value : undefined;
}
