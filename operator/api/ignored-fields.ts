/** Kubeflow's fields that mean nothing here. A ported manifest may keep them, and gets a warning. */
import { z } from 'zod';

const reasons = new WeakMap<z.core.$ZodType, string>();

/** Marks a field as accepted and without effect. `why` follows "is ignored:". */
export function ignored<Schema extends z.ZodType>(schema: Schema, why: string): Schema {
  const described = schema.describe(`Ignored: ${why}.`);
  reasons.set(described, why);
  return described;
}

export function jvmOnly<Schema extends z.ZodType>(schema: Schema): Schema {
  return ignored(schema, 'it is for Spark on the JVM');
}

/** A sentence for each ignored field that `value` sets. */
export function ignoredFieldsIn(schema: z.core.$ZodType, value: unknown, path: string): string[] {
  if (value === undefined || value === false) return [];
  if (reasons.has(schema)) return [`${path} is ignored: ${reasons.get(schema)}.`];
  if (schema instanceof z.ZodOptional) return ignoredFieldsIn(schema.unwrap(), value, path);
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries(schema.shape).flatMap(([name, field]) =>
    ignoredFieldsIn(field, (value as Record<string, unknown>)[name], `${path}.${name}`),
  );
}
