import { check, preview } from '../../../../common/arguments.ts';
import { SqlError } from '../../../../common/sql/errors.ts';
import { blueprintOf, zodCopy } from '../../../../common/sql/records/zod-copy.ts';
import type { Reading, Row } from '../frame.ts';
import { AS_OBJECT, AS_TUPLE, AS_VALUE } from './readings.ts';

/** A schema of zod 4. */
export interface RecordSchema<T> {
  parse(value: unknown): T;
}

interface Zod {
  _zod: { def: { type: string; in?: Zod; innerType?: Zod; options?: Zod[] } };
}

const OF_WHOLE_ROWS = ['object', 'record', 'intersection', 'lazy', 'any', 'unknown'];

/** The kind of value that a schema takes in, under its wrappers. */
function inputKind({ _zod: { def } }: Zod): string {
  const inner = def.in ?? def.innerType ?? def.options?.[0];
  return inner ? inputKind(inner) : def.type;
}

/** Parses each row with the schema. One for a string, a number or the like reads the only column. */
export function validating(schema: RecordSchema<unknown>): Reading {
  check('_zod' in Object(schema), 'The argument of as()', schema, 'an alias, or a schema of zod 4');
  const kind = inputKind(schema as unknown as Zod);
  const other = kind === 'tuple' ? AS_TUPLE : AS_VALUE;
  const { layout, read } = OF_WHOLE_ROWS.includes(kind) ? AS_OBJECT : other;
  return { layout, read: parsing(blueprintOf(schema) as object, read, layout === 'value') };
}

/** Apart, so that what is sent to executors holds no schema. */
function parsing(blueprint: object, read: Reading['read'], isValue: boolean): Reading['read'] {
  return (row: Row) => {
    if (isValue && Object.keys(row).length !== 1) {
      throw mismatch(row, 'The schema is that of one value, so select one column first');
    }
    try {
      return zodCopy(blueprint).parse(read(row));
    } catch (error) {
      const { issues } = error as { issues?: { path: PropertyKey[]; message: string }[] };
      if (!issues) throw error;
      const reasons = issues.map(({ path, message }) =>
        [path.join('.'), message].filter(Boolean).join(': '),
      );
      throw mismatch(row, reasons.join('; '));
    }
  };
}

function mismatch(row: Row, reason: string): Error {
  return new SqlError(
    'INVALID_EXTERNAL_TYPE',
    `The row ${preview(row)} does not fit the schema of as(). ${reason}.`,
  );
}
