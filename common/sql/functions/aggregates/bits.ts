/** Aggregates of booleans, of the bits of integers, and of bitmaps. */
import { duckError } from '../../duck.ts';
import { BIGINT, BINARY, BOOLEAN, INT, type SqlType } from '../../types.ts';
import type { Aggregate, AggregateDefinition, FunctionTable, State } from '../definition.ts';
import { requireType, typeAt } from './checks.ts';
import { foldedState, fromState } from './states.ts';

const BITMAP_BYTES = 4096;
const LAST_POSITION = 8 * BITMAP_BYTES - 1;

function folding(name: string, accepted: 'integral' | SqlType): AggregateDefinition {
  return {
    kind: 'aggregate',
    parameters: ['any'],
    bind(call) {
      requireType(call, 0, accepted);
      const untyped = accepted === 'integral' ? INT : accepted;
      const type = typeAt(call).kind === 'void' ? untyped : typeAt(call);
      return { ...fromState(foldedState(type, name)), inputs: [type] };
    },
  };
}

const filled = (byte: string) => `repeat(unhex('${byte}'), ${BITMAP_BYTES})`;

/** DuckDB combines only bit strings of one length, so a shorter bitmap gets zeros. */
function combining(name: 'bit_or' | 'bit_and'): State['merge'] {
  return ([bitmap], fold) => {
    const padded = `array_slice(${bitmap} || ${filled('00')}, 1, ${BITMAP_BYTES})`;
    return `CAST(${fold(name, [`CAST(${padded} AS BIT)`])} AS BLOB)`;
  };
}

function bitmapOf(name: 'bit_or' | 'bit_and', partial = combining(name)): Aggregate {
  return {
    returns: BINARY,
    nullable: false,
    states: [{ type: BINARY, partial, merge: combining(name) }],
    finish: ([bitmap]) => `coalesce(${bitmap}, ${filled(name === 'bit_or' ? '00' : 'FF')})`,
  };
}

function ofBitmaps(name: 'bit_or' | 'bit_and'): AggregateDefinition {
  return {
    kind: 'aggregate',
    parameters: ['any'],
    bind(call) {
      requireType(call, 0, BINARY);
      return { ...bitmapOf(name), inputs: [BINARY] };
    },
  };
}

/** Spark numbers the bits of a byte from the lowest, and DuckDB from the highest. */
const settingBits: State['partial'] = ([position], fold) => {
  const detail = `'A position in a bitmap must be from 0 to ${LAST_POSITION}, but is ' || ${position}`;
  const failure = duckError('INVALID_BITMAP_POSITION', detail);
  const bit = `CASE WHEN ${position} NOT BETWEEN 0 AND ${LAST_POSITION} THEN ${failure} ELSE xor(${position}, 7) END`;
  return `CAST(${fold('bitstring_agg', [bit, '0', `${LAST_POSITION}`])} AS BLOB)`;
};

export const bitFunctions: FunctionTable = {
  bool_and: { ...folding('bool_and', BOOLEAN), aliases: ['every'] },
  bool_or: { ...folding('bool_or', BOOLEAN), aliases: ['any', 'some'] },
  bit_and: folding('bit_and', 'integral'),
  bit_or: folding('bit_or', 'integral'),
  bit_xor: folding('bit_xor', 'integral'),
  bitmap_construct_agg: {
    kind: 'aggregate',
    parameters: [BIGINT],
    ...bitmapOf('bit_or', settingBits),
  },
  bitmap_or_agg: ofBitmaps('bit_or'),
  bitmap_and_agg: ofBitmaps('bit_and'),
};
