import { PermanentError } from '../errors.ts';
import type { ByteReader } from './bytes.ts';
import { classNameOf, type ClassTable } from './classes.ts';
import { BOXES, Prototype, Tag, TYPED_ARRAYS } from './columns.ts';
import { assembleObjects, assembleTuples } from './rows.ts';

/** Reads the columns of one batch. */
export class ColumnDecoder {
  readonly #in: ByteReader;
  readonly #classes: ClassTable;

  constructor(input: ByteReader, classes: ClassTable) {
    this.#in = input;
    this.#classes = classes;
  }

  column(count: number): unknown[] {
    const input = this.#in;
    const tag = input.u8();
    switch (tag) {
      case Tag.null:
        return new Array<null>(count).fill(null);
      case Tag.undefined:
        return new Array<undefined>(count).fill(undefined);
      case Tag.boolean:
        return input.ints(count).map(Boolean);
      case Tag.int:
        return input.ints(count);
      case Tag.double:
        return input.doubles(count);
      case Tag.string:
        return this.#strings(count);
      case Tag.tuple:
        return assembleTuples(
          Array.from({ length: input.u32() }, () => this.column(count)),
          count,
        );
      case Tag.list:
        return this.#lists(count);
      case Tag.object:
        return this.#objects(count);
      case Tag.typedArray:
        return this.#typedArrays(count);
      case Tag.boxed: {
        const { close } = BOXES[input.u8()]!;
        return this.column(count).map((content) => close(content));
      }
      case Tag.union:
        return this.#union(count);
      default:
        throw new PermanentError(`A batch has a column of unknown type ${tag}. Upgrade Kindling.`);
    }
  }

  #strings(count: number): string[] {
    const lengths = this.#in.ints(count);
    const values = new Array<string>(count);
    for (let i = 0; i < count;) {
      const end = i + this.#in.u32();
      const text = this.#in.text();
      for (let at = 0; i < end; i++) values[i] = text.slice(at, (at += lengths[i]!));
    }
    return values;
  }

  #lists(count: number): unknown[][] {
    const lengths = this.#in.ints(count);
    const elements = this.column(lengths.reduce((sum, length) => sum + length, 0));
    const rows = new Array<unknown[]>(count);
    for (let i = 0, at = 0; i < count; i++) rows[i] = elements.slice(at, (at += lengths[i]!));
    return rows;
  }

  #objects(count: number): object[] {
    const prototype = this.#prototype();
    const names: string[] = [];
    const columns = Array.from({ length: this.#in.u32() }, () => {
      names.push(this.#in.text());
      return this.column(count);
    });
    return assembleObjects(prototype, names, columns, count);
  }

  #prototype(): object | null {
    const origin = this.#in.u8();
    if (origin !== Prototype.class) return origin === Prototype.plain ? Object.prototype : null;
    const key = this.#in.text();
    const constructor = this.#classes.get(key);
    if (constructor) return constructor.prototype;
    const name = classNameOf(key);
    throw new PermanentError(
      `The records are instances of ${name}, a class that this job does not have. Pass it when reading: objectFile(path, minPartitions, [${name}]).`,
    );
  }

  #typedArrays(count: number): ArrayBufferView[] {
    const type = TYPED_ARRAYS[this.#in.u8()]!;
    return this.#in.ints(count).map((byteLength) => {
      const bytes = this.#in.bytes(byteLength);
      if (type === Buffer) return Buffer.from(bytes);
      return new (type as Uint8ArrayConstructor)(new Uint8Array(bytes).buffer);
    });
  }

  #union(count: number): unknown[] {
    const variants = this.#in.u32();
    const ids = this.#in.ints(count);
    const columns = Array.from({ length: variants }, () => this.column(this.#in.u32()));
    const taken = new Int32Array(variants);
    const values = new Array<unknown>(count);
    for (let i = 0; i < count; i++) values[i] = columns[ids[i]!]![taken[ids[i]!]!++];
    return values;
  }
}
