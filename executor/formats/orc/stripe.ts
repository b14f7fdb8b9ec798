import { mapConcurrently } from '../../../common/storage/concurrently.ts';
import { Input, MalformedOrc } from './bytes.ts';
import type { OrcFile, StripeInfo } from './file.ts';
import { ENCODING, ENCODINGS, STREAM, type StreamName, STREAMS, STRIPE_FOOTER } from './format.ts';
import { IntegerDecoder } from './integer-decoder.ts';
import { Message } from './protobuf.ts';
import type { Column } from './schema.ts';

/** Reading through a gap of this size is quicker than a request of its own. */
const MAX_GAP = 32 * 1024;

const DATA_STREAMS = new Set(Object.values(STREAMS));

interface Extent {
  start: number;
  end: number;
}

const keyOf = (column: number, kind: number) => `${column}/${kind}`;

/** The streams of some of a stripe's columns. They stay compressed until they are read. */
export class Stripe {
  readonly file: OrcFile;
  readonly writerZone: string | undefined;
  readonly #encodings: Message[];
  readonly #streams: Map<string, Buffer>;

  private constructor(file: OrcFile, footer: Message, streams: Map<string, Buffer>) {
    this.file = file;
    this.writerZone = footer.text(STRIPE_FOOTER.zone) || undefined;
    this.#encodings = footer.messages(STRIPE_FOOTER.encodings);
    this.#streams = streams;
  }

  static async load(file: OrcFile, info: StripeInfo, columns: Set<number>): Promise<Stripe> {
    const footer = new Message(file.inflate(await file.source.read(info.footerStart, info.end)));
    const wanted = new Map<string, Extent>();
    let start = info.start;
    for (const stream of footer.messages(STRIPE_FOOTER.streams)) {
      const [column, kind] = [stream.number(STREAM.column), stream.number(STREAM.kind)];
      const end = start + stream.number(STREAM.length);
      if (end > info.footerStart) throw new MalformedOrc('a stream past the end of its stripe');
      if (end > start && columns.has(column) && DATA_STREAMS.has(kind)) {
        wanted.set(keyOf(column, kind), { start, end });
      }
      start = end;
    }

    const ranges = joined([...wanted.values()]);
    const contents = await mapConcurrently(ranges, (range) =>
      file.source.read(range.start, range.end),
    );
    const streams = new Map<string, Buffer>();
    for (const [key, extent] of wanted) {
      const i = ranges.findIndex(({ end }) => end >= extent.end);
      const offset = ranges[i]!.start;
      streams.set(key, contents[i]!.subarray(extent.start - offset, extent.end - offset));
    }
    return new Stripe(file, footer, streams);
  }

  has(column: Column, name: StreamName): boolean {
    return this.#streams.has(keyOf(column.id, STREAMS[name]));
  }

  input(column: Column, name: StreamName): Input {
    const stored = this.#streams.get(keyOf(column.id, STREAMS[name]));
    return new Input(stored ? this.file.inflate(stored) : []);
  }

  integers(column: Column, name: StreamName, sign: 'signed' | 'unsigned'): IntegerDecoder {
    const version = this.#encoding(column).number(ENCODING.kind) < ENCODINGS.directV2 ? 1 : 2;
    return new IntegerDecoder(this.input(column, name), sign, version);
  }

  /** Undefined if the column's values are written out. */
  dictionarySize(column: Column): number | undefined {
    const encoding = this.#encoding(column);
    const kind = encoding.number(ENCODING.kind);
    const hasDictionary = kind === ENCODINGS.dictionary || kind === ENCODINGS.dictionaryV2;
    return hasDictionary ? encoding.number(ENCODING.dictionarySize) : undefined;
  }

  #encoding({ id }: Column): Message {
    const encoding = this.#encodings[id];
    if (!encoding) throw new MalformedOrc('a column without an encoding');
    return encoding;
  }
}

function joined(extents: Extent[]): Extent[] {
  const ranges: Extent[] = [];
  for (const { start, end } of extents.sort((a, b) => a.start - b.start)) {
    const last = ranges.at(-1);
    if (last && start - last.end <= MAX_GAP) last.end = end;
    else ranges.push({ start, end });
  }
  return ranges;
}
