/** The ways from a row back to a record. */
import type { Class } from '../../../../common/closure/contract.ts';
import type { RecordType } from '../../../../common/sql/records/survey.ts';
import type { Frame, Reading, Row } from '../frame.ts';

export const AS_OBJECT: Reading = { layout: 'object', read: (row) => row };
export const AS_VALUE: Reading = { layout: 'value', read: (row) => Object.values(row)[0] };
export const AS_TUPLE: Reading = { layout: 'tuple', read: (row) => Object.values(row) };

export function readingOf({ layout, model }: Pick<RecordType, 'layout' | 'model'>): Reading {
  if (layout !== 'object') return layout === 'value' ? AS_VALUE : AS_TUPLE;
  if (!model) return AS_OBJECT;
  const type = model.constructor as Class;
  // A column may bear the name of a getter, which assigning to would fail.
  const read = (row: Row) => Object.create(type.prototype, Object.getOwnPropertyDescriptors(row));
  return { layout, read };
}

export async function readingFor({ typing }: Frame): Promise<Reading> {
  return (await typing.reading?.()) ?? AS_OBJECT;
}
