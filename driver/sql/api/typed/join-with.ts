import { BOOLEAN, type Field, STRING } from '../../../../common/sql/types.ts';
import type { JoinType, Relation } from '../../plan/relation.ts';
import { aliasTerm, callTerm, literalTerm, type Term } from '../../plan/syntax.ts';
import { Frame, type Reading, type Row } from '../frame.ts';
import { ordinalTerm } from '../terms.ts';
import { readingFor } from './readings.ts';

/** A column that is null only where a side has no match, which its own columns cannot tell. */
const MARK = '$matched';

/** A join whose rows have each side's record whole, as `_1` and `_2`. */
export function joinWith(left: Frame, right: Frame, on: Term, type: JoinType): Frame {
  const isOptional = [type === 'right' || type === 'full', type === 'left' || type === 'full'];
  const make = async (): Promise<Relation> => {
    const inputs: Relation[] = [];
    const items: Term[] = [];
    let offset = 0;
    for (const [i, side] of [left, right].entries()) {
      const [fields, { layout }] = await Promise.all([side.fields(), readingFor(side)]);
      let record = layout === 'value' ? ordinalTerm(offset) : structAt(offset, fields);
      offset += fields.length;
      if (isOptional[i]) record = callTerm('when', ordinalTerm(offset++), record);
      inputs.push(isOptional[i] ? marked(side.relation) : side.relation);
      items.push(aliasTerm(record, `_${i + 1}`));
    }
    const input: Relation = { kind: 'join', left: inputs[0]!, right: inputs[1]!, type, on };
    return { kind: 'select', input, items };
  };
  const reading = async () => pairing(await readingFor(left), await readingFor(right));
  return new Frame(
    left.session,
    { kind: 'deferred', make, from: [left.relation, right.relation] },
    { reading },
  );
}

function marked(input: Relation): Relation {
  return { kind: 'withColumns', input, columns: [[MARK, literalTerm(true, BOOLEAN)]] };
}

function structAt(offset: number, fields: Field[]): Term {
  const args = fields.flatMap(({ name }, i) => [
    literalTerm(name, STRING),
    ordinalTerm(offset + i),
  ]);
  return { kind: 'call', name: 'named_struct', args };
}

function pairing(left: Reading, right: Reading): Reading {
  const recordOf = ({ layout, read }: Reading, value: unknown) =>
    value === null ? null : read(layout === 'value' ? { value } : (value as Row));
  return { layout: 'tuple', read: (row) => [recordOf(left, row._1), recordOf(right, row._2)] };
}
