/** What a column's metadata says of its features, under Spark's key `ml_attr`. */
import { z } from 'zod';
import { KindlingError } from '../../../common/errors.ts';
import type { Metadata } from '../../sql/api/types/index.ts';

const FACTS = z.looseObject({
  name: z.string().optional(),
  /** The names of the categories. */
  vals: z.array(z.string()).optional(),
  /** How many there are, where they have no names. */
  num_vals: z.int().optional(),
  /** Whether they have an order. */
  ord: z.boolean().optional(),
});

const TYPES = ['numeric', 'nominal', 'binary'] as const;
const MEMBERS = z.array(FACTS.extend({ idx: z.int() })).optional();
const SINGLE = FACTS.extend({ type: z.enum(TYPES).default('numeric') });
const GROUP = z.object({
  num_attrs: z.int().optional(),
  attrs: z.object({ numeric: MEMBERS, nominal: MEMBERS, binary: MEMBERS }).optional(),
});

/** One feature: a column of numbers, or one position in a column of vectors. */
export type Attribute = z.infer<typeof SINGLE>;

export type Slot = Attribute & { idx: number };

const MAX_NAMED_SLOTS = 100_000;

export function attributeOf(metadata: Metadata): Attribute | undefined {
  return read(SINGLE, metadata);
}

/** The size of a column's vectors, if its metadata tells. */
export function vectorSizeOf(metadata: Metadata): number | undefined {
  const size = read(z.object({ num_attrs: z.int().optional() }), metadata)?.num_attrs;
  return size !== undefined && size >= 0 ? size : undefined;
}

/** The positions of a column's vectors that its metadata describes. */
export function slotsOf(metadata: Metadata): Slot[] {
  const attrs = read(GROUP, metadata)?.attrs;
  return TYPES.flatMap((type) => attrs?.[type]?.map((facts) => ({ ...facts, type })) ?? []);
}

/** One for each position of a column's vectors, if its metadata has more than their size. */
export function attributesOf(metadata: Metadata): Attribute[] | undefined {
  const [slots, length] = [slotsOf(metadata), vectorSizeOf(metadata)];
  if (slots.length === 0 || length === undefined) return undefined;
  const all = new Array<Attribute>(length).fill({ type: 'numeric' });
  for (const { idx, ...attribute } of slots) all[idx] = attribute;
  return all;
}

/** How many values a categorical feature or label has, if that is known. */
export function categoryCountOf(attribute: Attribute | undefined): number | undefined {
  if (attribute?.type === 'binary') return 2;
  return attribute?.type === 'nominal' ? (attribute.num_vals ?? attribute.vals?.length) : undefined;
}

export function attributeMetadata({ type, ...facts }: Attribute): Metadata {
  return { ml_attr: type === 'numeric' ? facts : { ...facts, type } };
}

/** For a column of vectors. A position without a slot is a number with no name. */
export function vectorMetadata(size: number, slots?: Slot[]): Metadata {
  if (!slots) return { ml_attr: { num_attrs: size } };
  const attrs: Record<string, object[]> = {};
  for (const { type, ...facts } of slots.toSorted((a, b) => a.idx - b.idx)) {
    (attrs[type] ??= []).push(facts);
  }
  return { ml_attr: { attrs, num_attrs: size } };
}

/** `make` for each position, unless there are so many that names would weigh on every plan. */
export function namedSlots(size: number, make: (idx: number) => Attribute): Slot[] {
  const length = size <= MAX_NAMED_SLOTS ? size : 0;
  return Array.from({ length }, (_, idx) => ({ idx, ...make(idx) }));
}

function read<T>(schema: z.ZodType<T>, { ml_attr: given }: Metadata): T | undefined {
  if (given === undefined) return undefined;
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  throw new KindlingError(`A column's ml_attr metadata is not valid: ${z.prettifyError(error)}`);
}
