/** The ways from a row back to a record. */
import type { Class } from '../../../../common/closure/contract.ts';
import type { Origin } from '../../../../common/sql/records/inferred-type.ts';
import type { RecordType } from '../../../../common/sql/records/survey.ts';
import type { Frame, Reading, Row } from '../frame.ts';

export const AS_OBJECT: Reading = { layout: 'object', read: (row) => row };
export const AS_VALUE: Reading = { layout: 'value', read: (row) => Object.values(row)[0] };
export const AS_TUPLE: Reading = { layout: 'tuple', read: (row) => Object.values(row) };

type Restorer = (value: unknown) => unknown;

export function readingOf({ layout, origin }: Pick<RecordType, 'layout' | 'origin'>): Reading {
  if (!origin) return { object: AS_OBJECT, value: AS_VALUE, tuple: AS_TUPLE }[layout];
  const restore = restorer(origin);
  return { layout, read: layout === 'value' ? (row) => restore(Object.values(row)[0]) : restore };
}

export async function readingFor({ typing }: Frame): Promise<Reading> {
  return (await typing.reading?.()) ?? AS_OBJECT;
}

/** Makes tuples and instances again of the structs that they became. */
function restorer(origin: Origin | undefined): Restorer {
  if (!origin) return (value) => value;
  const restore = presentRestorer(origin) as Restorer;
  return (value) => (value === null ? null : restore(value));
}

function presentRestorer(origin: Origin): (value: never) => unknown {
  switch (origin.kind) {
    case 'tuple': {
      const members = origin.members.map(restorer);
      return (row: Row) => Object.values(row).map((it, i) => (members[i] ? members[i](it) : it));
    }
    case 'array': {
      const element = restorer(origin.element);
      return (elements: unknown[]) => elements.map(element);
    }
    case 'map': {
      const [key, value] = [restorer(origin.key), restorer(origin.value)];
      return (map: Map<unknown, unknown>) =>
        new Map(Array.from(map, ([k, v]) => [key(k), value(v)]));
    }
    case 'object': {
      const members = origin.members.map(([name, it]) => [name, restorer(it)] as const);
      const type = origin.model?.constructor as Class | undefined;
      return (row: Row) => {
        const record = { ...row };
        for (const [name, restore] of members) record[name] = restore(row[name] ?? null);
        // A column may bear the name of a getter, which assigning to an instance would fail.
        return type ? Object.setPrototypeOf(record, type.prototype) : record;
      };
    }
  }
}
