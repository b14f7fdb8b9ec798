import { PermanentError } from '../errors.ts';
import type { ByteWriter } from './bytes.ts';
import type { ClassTable } from './classes.ts';
import { BOXES, MAX_NESTING, Prototype, Tag } from './columns.ts';
import { type Kind, Kinds, type ObjectKind } from './kinds.ts';

/** Strings are joined into texts of about this length, far below V8's limit for one string. */
const TEXT_LENGTH = 1 << 22;

/** A cycle through arrays multiplies a column at every level, long before it nests too deeply. */
const SUSPICIOUS = { depth: 4, length: 1 << 20 };

/** Writes the columns of one batch. */
export class ColumnEncoder {
  readonly #out: ByteWriter;
  readonly #kinds: Kinds;
  #depth = 0;
  #knownAcyclic = false;

  constructor(out: ByteWriter, classes: ClassTable) {
    this.#out = out;
    this.#kinds = new Kinds(classes);
  }

  column(values: readonly unknown[]): void {
    if (++this.#depth > MAX_NESTING) throw tooDeep();
    const kind = this.#kinds.of(values.length > 0 ? values[0] : null);
    if (this.#allOfKind(values, kind)) this.#uniform(values, kind);
    else this.#union(values);
    this.#depth--;
  }

  #allOfKind(values: readonly unknown[], kind: Kind): boolean {
    for (let i = 1; i < values.length; i++) {
      if (this.#kinds.of(values[i], kind) !== kind) return false;
    }
    return true;
  }

  #uniform(values: readonly unknown[], kind: Kind): void {
    const out = this.#out;
    switch (kind.of) {
      case 'null':
      case 'undefined':
        return out.u8(Tag[kind.of]);
      case 'boolean':
        out.u8(Tag.boolean);
        return out.ints(values.map(Number));
      case 'number':
        return this.#numbers(values as number[]);
      case 'string':
        return this.#strings(values as string[]);
      case 'array':
        return this.#arrays(values as unknown[][]);
      case 'object':
        return this.#objects(values as Record<string, unknown>[], kind);
      case 'typedArray':
        return this.#typedArrays(values as ArrayBufferView[], kind.position);
      case 'boxed':
        out.u8(Tag.boxed);
        out.u8(kind.position);
        return this.column(values.map(BOXES[kind.position]!.open));
    }
  }

  #union(values: readonly unknown[]): void {
    const variants = new Map<Kind, { id: number; members: unknown[] }>();
    let kind: Kind | undefined;
    const ids = new Array<number>(values.length);
    for (let i = 0; i < values.length; i++) {
      kind = this.#kinds.of(values[i], kind);
      let variant = variants.get(kind);
      if (!variant) variants.set(kind, (variant = { id: variants.size, members: [] }));
      variant.members.push(values[i]);
      ids[i] = variant.id;
    }
    this.#out.u8(Tag.union);
    this.#out.u32(variants.size);
    this.#out.ints(ids);
    for (const [variantKind, { members }] of variants) {
      this.#out.u32(members.length);
      this.#uniform(members, variantKind);
    }
  }

  #numbers(values: number[]): void {
    let whole = true;
    for (let i = 0; whole && i < values.length; i++) whole = Object.is(values[i]! | 0, values[i]);
    this.#out.u8(whole ? Tag.int : Tag.double);
    if (whole) this.#out.ints(values);
    else this.#out.doubles(values);
  }

  #strings(values: string[]): void {
    const lengths = new Array<number>(values.length);
    for (let i = 0; i < values.length; i++) lengths[i] = values[i]!.length;
    this.#out.u8(Tag.string);
    this.#out.ints(lengths);
    for (let start = 0, end = 0; start < values.length; start = end) {
      let total = lengths[end++]!;
      while (end < values.length && total + lengths[end]! <= TEXT_LENGTH) total += lengths[end++]!;
      this.#out.u32(end - start);
      this.#out.text(values.slice(start, end).join(''));
    }
  }

  #arrays(rows: unknown[][]): void {
    const first = rows[0]!;
    if (looksLikeTuple(first) && rows.every((row) => row.length === first.length)) {
      this.#out.u8(Tag.tuple);
      this.#out.u32(first.length);
      for (let position = 0; position < first.length; position++) {
        const column = new Array<unknown>(rows.length);
        for (let i = 0; i < rows.length; i++) column[i] = rows[i]![position];
        this.column(column);
      }
      return;
    }
    const lengths = rows.map((row) => row.length);
    const total = lengths.reduce((sum, length) => sum + length, 0);
    if (this.#depth >= SUSPICIOUS.depth && total > SUSPICIOUS.length && !this.#knownAcyclic) {
      for (const row of new Set(rows)) assertShallow(row, this.#depth);
      this.#knownAcyclic = true;
    }
    const elements = new Array<unknown>(total);
    let next = 0;
    for (const row of rows) for (let i = 0; i < row.length; i++) elements[next++] = row[i];
    this.#out.u8(Tag.list);
    this.#out.ints(lengths);
    this.column(elements);
  }

  #objects(rows: Record<string, unknown>[], { prototype, classKey, names }: ObjectKind): void {
    const out = this.#out;
    out.u8(Tag.object);
    if (classKey === undefined) {
      out.u8(prototype ? Prototype.plain : Prototype.none);
    } else {
      out.u8(Prototype.class);
      out.text(classKey);
    }
    out.u32(names.length);
    for (const name of names) {
      out.text(name);
      this.column(rows.map((row) => row[name]));
    }
  }

  #typedArrays(views: ArrayBufferView[], position: number): void {
    this.#out.u8(Tag.typedArray);
    this.#out.u8(position);
    this.#out.ints(views.map((view) => view.byteLength));
    for (const { buffer, byteOffset, byteLength } of views) {
      this.#out.bytes(new Uint8Array(buffer, byteOffset, byteLength));
    }
  }
}

/** A pair or a row of mixed fields is best stored by position; a vector is best stored flat. */
function looksLikeTuple(row: unknown[]): boolean {
  if (row.length <= 3) return true;
  return row.length <= 64 && row.some((field) => typeof field !== typeof row[0]);
}

function assertShallow(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
  if (depth > MAX_NESTING) throw tooDeep();
  const iterable = Array.isArray(value) || value instanceof Map || value instanceof Set;
  for (const member of iterable ? value : Object.values(value)) assertShallow(member, depth + 1);
}

function tooDeep(): Error {
  return new PermanentError(
    `A record refers to itself or is nested more than ${MAX_NESTING} levels deep. Records must be trees: refer to other records by an id.`,
  );
}
