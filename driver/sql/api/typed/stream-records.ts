import type { Call } from '../../../rdd/lineage/call.ts';
import type { Lineage } from '../../../rdd/lineage/lineage.ts';
import { step } from '../../../rdd/operations/narrow.ts';
import type { Relation } from '../../plan/relation.ts';
import { type GroupStateSpec, type Steps, unsupportedInStream } from '../../plan/streams.ts';
import { Frame } from '../frame.ts';
import { type Declared, rowEncoder } from './encoding.ts';
import { readingFor, readingOf } from './readings.ts';

type State = Omit<GroupStateSpec, 'pairsOf'>;

/** The records of a stream. They are no one RDD, so this keeps the steps that make each batch's. */
export class StreamRecords {
  readonly #input: Frame;
  readonly #steps: Steps;
  /** A stateful function that comes before `#steps`, with the steps before that. */
  readonly #state: GroupStateSpec | undefined;

  constructor(input: Frame, steps: Steps = (records) => records, state?: GroupStateSpec) {
    this.#input = input;
    this.#steps = steps;
    this.#state = state;
  }

  and(next: Steps): StreamRecords {
    return new StreamRecords(this.#input, (records) => next(this.#steps(records)), this.#state);
  }

  /** For pairs of a key and a record: the results of a stateful function. */
  through(state: State): StreamRecords {
    return new StreamRecords(this.#input, undefined, { ...state, pairsOf: this.#steps });
  }

  frame(call: Call, { type }: Declared): Frame {
    const input = this.#input;
    const make = async (): Promise<Relation> => {
      if (!type) {
        throw unsupportedInStream(
          `${call.method}() on a stream needs the schema of its result, since there are no records yet to infer it from. Pass one, such as 'user string, total double'.`,
        );
      }
      const { read } = await readingFor(input);
      const first = (rows: Lineage) =>
        input.typing.reading ? step(rows, call, 'map', read) : rows;
      const encode = rowEncoder(input.session, call, type);
      const state = this.#state;
      return {
        kind: 'records',
        input: input.relation,
        fields: type.fields,
        state: state && { ...state, pairsOf: (rows) => state.pairsOf(first(rows)) },
        steps: (records) => encode(this.#steps(state ? records : first(records))),
      };
    };
    const relation: Relation = { kind: 'deferred', make, from: [input.relation] };
    const reading = type && (async () => readingOf(type));
    // What follows a stateful function starts from its rows, and so may have state of its own.
    const stream = this.#state ? undefined : { records: this, schema: { type } };
    return new Frame(input.session, relation, { reading, stream });
  }
}
