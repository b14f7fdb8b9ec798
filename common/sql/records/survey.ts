import type { Class } from '../../closure/contract.ts';
import type { ClassTable } from '../../records/classes.ts';
import { SqlError } from '../errors.ts';
import { type Field, fieldOf, type TypeOf } from '../types.ts';
import { inferredTuple, inferredType, isTuple, type Origin } from './inferred-type.ts';
import { absorb, newShape, objectsIn, observe, type Shape } from './shape.ts';

/** How a record lies in a row: its properties are the columns, its elements are, or it is the one column. */
export type Layout = 'object' | 'tuple' | 'value';

export interface RecordType {
  layout: Layout;
  fields: Field[];
  origin?: Origin | undefined;
}

/** Works out the schema of records, in parts that can be merged. */
export class RecordSurvey {
  readonly #shape = newShape();

  add(record: unknown): this {
    observe(this.#shape, record);
    return this;
  }

  /** What `merge` takes, as a record. A class that cannot be sent is as good as none. */
  findings(classes: ClassTable): Shape {
    for (const object of objectsIn(this.#shape)) {
      if (object.model && !classes.keyOf(object.model.constructor as Class))
        object.model = undefined;
    }
    return this.#shape;
  }

  merge(findings: Shape): this {
    absorb(this.#shape, findings);
    return this;
  }

  /** Arrays of one length are tuples, with the columns `_1`, `_2`… */
  result(whenEmpty?: RecordType): RecordType {
    const { scalars, hasNulls, object, list, map } = this.#shape;
    const hasOthers = scalars.length > 0 || hasNulls || Boolean(object ?? map);
    if (!list && !hasOthers) {
      if (whenEmpty) return whenEmpty;
      const detail = 'There are no records to infer a schema from. Give one, such as "id int".';
      throw new SqlError('CANNOT_INFER_EMPTY_SCHEMA', detail);
    }
    const areTuples = list && isTuple(list) && !hasOthers;
    const { type, origin } = areTuples ? inferredTuple(list) : inferredType(this.#shape);
    if (!areTuples && !object) return { layout: 'value', fields: [fieldOf('value', type)], origin };
    const { fields } = type as TypeOf<'struct'>;
    return { layout: areTuples ? 'tuple' : 'object', fields, origin };
  }
}
