import { SqlError } from '../errors.ts';
import { inferType, isStructLike, mergeInferred } from '../external/inference.ts';
import { arrayOf, type Field, fieldOf, type SqlType, VOID } from '../types.ts';

/** How a record lies in a row: its properties are the columns, its elements are, or it is the one column. */
export type Layout = 'object' | 'tuple' | 'value';

export interface RecordType {
  layout: Layout;
  fields: Field[];
  /** An instance, without properties, of the class that all the records have. */
  model?: object | undefined;
}

/** Works out the schema of records, in parts that can be merged. */
export class RecordSurvey {
  count = 0;
  /** Of the records that are no arrays. */
  #type: SqlType = VOID;
  /** Of the arrays, by position. */
  #elements: SqlType[] = [];
  #shortest = Infinity;
  #hasNulls = false;
  /** Null once two classes have been met. */
  #prototype: object | null | undefined;

  add(record: unknown): this {
    this.count++;
    if (Array.isArray(record)) this.#addArrays(Array.from(record, inferType), record.length);
    else this.#type = mergeInferred(this.#type, inferType(record));
    if (isStructLike(record)) this.#addPrototype(Object.getPrototypeOf(record));
    this.#hasNulls ||= record === null || record === undefined;
    return this;
  }

  /** What `merge` takes, as a record. */
  findings() {
    return {
      count: this.count,
      type: this.#type,
      elements: this.#elements,
      shortest: this.#shortest,
      hasNulls: this.#hasNulls,
      model: this.#prototype && (Object.create(this.#prototype) as object),
    };
  }

  merge(other: ReturnType<RecordSurvey['findings']>): this {
    this.count += other.count;
    this.#type = mergeInferred(this.#type, other.type);
    this.#addArrays(other.elements, other.shortest);
    this.#hasNulls ||= other.hasNulls;
    if (other.model !== undefined)
      this.#addPrototype(other.model && Object.getPrototypeOf(other.model));
    return this;
  }

  /** Arrays of one length are tuples, with the columns `_1`, `_2`… */
  result(): RecordType {
    if (this.count === 0) {
      const detail = 'There are no records to infer a schema from. Give one, such as "id int".';
      throw new SqlError('CANNOT_INFER_EMPTY_SCHEMA', detail);
    }
    const [type, elements] = [this.#type, this.#elements];
    if (this.#shortest === Infinity) {
      if (type.kind !== 'struct') return valueOf(type);
      const model = this.#prototype === Object.prototype ? undefined : this.findings().model;
      return { layout: 'object', fields: type.fields, model: model ?? undefined };
    }
    const areAlike = this.#shortest === elements.length && type.kind === 'void' && !this.#hasNulls;
    if (areAlike && elements.length > 0) {
      return { layout: 'tuple', fields: elements.map((it, i) => fieldOf(`_${i + 1}`, it)) };
    }
    return valueOf(mergeInferred(type, arrayOf(elements.reduce(mergeInferred, VOID))));
  }

  #addArrays(elements: SqlType[], shortest: number): void {
    this.#shortest = Math.min(this.#shortest, shortest);
    for (const [i, type] of elements.entries()) {
      this.#elements[i] = mergeInferred(this.#elements[i] ?? VOID, type);
    }
  }

  #addPrototype(prototype: object | null): void {
    const agrees = this.#prototype === undefined || this.#prototype === prototype;
    this.#prototype = agrees ? prototype : null;
  }
}

function valueOf(type: SqlType): RecordType {
  return { layout: 'value', fields: [fieldOf('value', type)] };
}
