import type { Environment } from '../../../../common/sql/environment.ts';
import type { Options } from '../../../../common/sql/sources/options.ts';
import { ABSENT, type CsvTokenizer } from '../../../../common/sql/text-formats/csv-tokenizer.ts';
import { csvFieldParser } from '../../../../common/sql/text-formats/csv-values.ts';
import { mismatch } from '../../../../common/sql/text-formats/malformed.ts';
import type { TextParser } from '../../../../common/sql/text-formats/temporal.ts';
import type { Field } from '../../../../common/sql/types.ts';
import { PHYSICAL } from '../parquet/format.ts';
import type { StagedLeaf } from '../stage/leaf.ts';
import { type Scanner, scannerOf, spells } from '../text/scanners.ts';

/** Moves one field of each record into a column. */
export class CsvColumn {
  /** None for a column that is parsed only to see whether it can be. */
  readonly #staged: StagedLeaf | undefined;
  readonly #field: Field;
  readonly #position: number;
  readonly #nullValue: Buffer;
  readonly #scan: Scanner | undefined;
  readonly #parse: TextParser;

  constructor(
    field: Field,
    position: number,
    staged: StagedLeaf | undefined,
    options: Options,
    env: Environment,
  ) {
    this.#staged = staged;
    this.#field = field;
    this.#position = position;
    this.#nullValue = Buffer.from(options.text('nullValue') ?? '');
    this.#scan = scannerOf(field.type, options, env);
    this.#parse = csvFieldParser(field.type, options, env);
  }

  /** Gives the problem of a field that is not of its type, and adds null for it. */
  add(record: CsvTokenizer, isUtf8: boolean): string | undefined {
    const position = this.#position;
    const start = position < record.count ? record.starts[position]! : ABSENT;
    if (start === ABSENT) {
      this.#staged?.addNull();
      return undefined;
    }
    const end = record.ends[position]!;
    if (isUtf8 && end > start && this.#addBytes(record.bytesOf(position), start, end))
      return undefined;

    const text = record.text(position)!;
    const value = this.#parse(text);
    this.#staged?.add(value ?? null);
    return value === undefined ? mismatch(text, this.#field.name, this.#field.type) : undefined;
  }

  #addBytes(bytes: Buffer, start: number, end: number): boolean {
    const staged = this.#staged;
    if (spells(this.#nullValue, bytes, start, end)) return false;
    if (staged?.physical === PHYSICAL.bytes) {
      staged.addBytes(bytes, start, end);
      return true;
    }
    const value = this.#scan ? this.#scan(bytes, start, end) : NaN;
    if (Number.isNaN(value)) return false;
    staged?.addScanned(value);
    return true;
  }
}
