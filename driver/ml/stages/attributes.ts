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

export function attributeOf(metadata: Metadata): Attribute | undefined {
  return read(SINGLE, metadata);
}

/** The size of a column's vectors, if its metadata tells. */
export function vectorSizeOf(metadata: Metadata): number | undefined {
  const size = read(z.object({ num_attrs: z.int().optional() }), metadata)?.num_attrs;
  return size !== undefined && size >= 0 ? size : undefined;
}

/** One for each position of a column's vectors, if its metadata has more than their size. */
export function attributesOf(metadata: Metadata): Attribute[] | undefined {
  const { attrs, num_attrs: length } = read(GROUP, metadata) ?? {};
  if (!attrs || length === undefined) return undefined;
  const all = Array.from({ length }, (): Attribute => ({ type: 'numeric' }));
  for (const type of TYPES) {
    for (const { idx, ...facts } of attrs[type] ?? []) all[idx] = { ...facts, type };
  }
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

/** For a column of vectors, from their size or from an attribute for each position. */
export function vectorMetadata(attributes: number | Attribute[]): Metadata {
  if (typeof attributes === 'number') return { ml_attr: { num_attrs: attributes } };
  const attrs: Record<string, object[]> = {};
  for (const [idx, { type, ...facts }] of attributes.entries()) {
    (attrs[type] ??= []).push({ idx, ...facts });
  }
  return { ml_attr: { attrs, num_attrs: attributes.length } };
}

function read<T>(schema: z.ZodType<T>, { ml_attr: given }: Metadata): T | undefined {
  if (given === undefined) return undefined;
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  throw new KindlingError(`A column's ml_attr metadata is not valid: ${z.prettifyError(error)}`);
}
