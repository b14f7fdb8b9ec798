import { appendFileSync } from 'node:fs';
import { duckString, duckType } from '../../../../common/sql/duck.ts';
import { INT, type SqlType } from '../../../../common/sql/types.ts';
import { explainLocalError } from '../../../../common/storage/local-errors.ts';
import type { Kernel } from '../../kernel.ts';
import { CHUNK, CHUNK_DETAILS, ELEMENT, encodeFooter, FILE, MAGIC, ROW_GROUP } from './format.ts';
import { StagedColumn } from './staged-column.ts';
import { BYTES, encodeStruct, I32, I64, LIST, STRUCT, structList, ThriftStruct } from './thrift.ts';

const ROW_GROUP_BYTES = 4 * 2 ** 20;
const ROW_GROUP_ROWS = 120_000;

const PAGE = { type: 1, plainBytes: 2, storedBytes: 3, details: 5 };
const PAGE_DETAILS = { values: 1, encoding: 2, definitionEncoding: 3, repetitionEncoding: 4 };
const [DATA_PAGE, PLAIN, RUN_LENGTH, UNCOMPRESSED] = [0, 0, 3, 0];

/**
 * Hands parsed text to DuckDB as a Parquet file on local disk. Bytes go from the text into its
 * pages, with no string and no native call for a value, and memory holds one row group.
 */
export class Stage {
  /** Each row adds one value to each of these. */
  readonly columns: StagedColumn[];
  readonly #files = new StagedColumn(INT);
  readonly #all: StagedColumn[];
  readonly #path: string;
  readonly #rowGroups: ThriftStruct[] = [];
  #size = 0;
  #rows = 0;

  constructor(kernel: Kernel, types: SqlType[]) {
    this.columns = types.map((type) => new StagedColumn(type));
    this.#all = [...this.columns, this.#files];
    this.#path = kernel.scratchPath();
    this.#append(MAGIC);
  }

  /** `file` is the position of the row's file among those of the scan. */
  endRow(file: number): void {
    this.#files.addInt(file);
  }

  /** To be called between rows, now and then. */
  spill(): void {
    const bytes = this.#all.reduce((sum, { length }) => sum + length, 0);
    if (bytes >= ROW_GROUP_BYTES || this.#files.rows >= ROW_GROUP_ROWS) this.#writeRowGroup();
  }

  /** SQL for the columns, and then the file of each row. Nothing if there are no rows. */
  finish(): string | undefined {
    if (this.#files.rows > 0) this.#writeRowGroup();
    if (this.#rows === 0) return undefined;
    const root = new ThriftStruct(
      [ELEMENT.name, BYTES, Buffer.from('stage')],
      [ELEMENT.children, I32, this.#all.length],
    );
    const elements = this.#all.map((column, i) => column.schemaElement(`s${i}`));
    const metadata = new ThriftStruct(
      [FILE.version, I32, 1],
      [FILE.schema, LIST, structList([root, ...elements])],
      [FILE.rows, I64, this.#rows],
      [FILE.rowGroups, LIST, structList(this.#rowGroups)],
    );
    this.#append(encodeFooter(metadata));
    const items = this.#all.map(({ type }, i) => `CAST(s${i} AS ${duckType(type)})`);
    const file = `read_parquet(${duckString(this.#path)}, hive_partitioning = false)`;
    return `SELECT ${items.join(', ')} FROM ${file}`;
  }

  #writeRowGroup(): void {
    const [start, rows] = [this.#size, this.#files.rows];
    const chunks = this.#all.map((column, i) => this.#writeChunk(column, `s${i}`, rows));
    this.#rows += rows;
    this.#rowGroups.push(
      new ThriftStruct(
        [ROW_GROUP.chunks, LIST, structList(chunks)],
        [ROW_GROUP.bytes, I64, this.#size - start],
        [ROW_GROUP.rows, I64, rows],
      ),
    );
  }

  #writeChunk(column: StagedColumn, name: string, rows: number): ThriftStruct {
    const start = this.#size;
    const { levels, values } = column.takePage();
    this.#append(Buffer.concat([pageHeader(levels.length + values.length, rows), levels]));
    this.#append(values);
    const details = new ThriftStruct(
      [CHUNK_DETAILS.physical, I32, column.physical],
      [CHUNK_DETAILS.encodings, LIST, { wire: I32, items: [PLAIN, RUN_LENGTH] }],
      [CHUNK_DETAILS.path, LIST, { wire: BYTES, items: [Buffer.from(name)] }],
      [CHUNK_DETAILS.codec, I32, UNCOMPRESSED],
      [CHUNK_DETAILS.values, I64, rows],
      [CHUNK_DETAILS.plainBytes, I64, this.#size - start],
      [CHUNK_DETAILS.storedBytes, I64, this.#size - start],
      [CHUNK_DETAILS.dataOffset, I64, start],
    );
    return new ThriftStruct([CHUNK.offset, I64, start], [CHUNK.details, STRUCT, details]);
  }

  #append(bytes: Buffer): void {
    try {
      appendFileSync(this.#path, bytes);
    } catch (error) {
      throw explainLocalError(error, `keep parsed rows in ${this.#path}`);
    }
    this.#size += bytes.length;
  }
}

function pageHeader(size: number, rows: number): Buffer {
  const details = new ThriftStruct(
    [PAGE_DETAILS.values, I32, rows],
    [PAGE_DETAILS.encoding, I32, PLAIN],
    [PAGE_DETAILS.definitionEncoding, I32, RUN_LENGTH],
    [PAGE_DETAILS.repetitionEncoding, I32, RUN_LENGTH],
  );
  return encodeStruct(
    new ThriftStruct(
      [PAGE.type, I32, DATA_PAGE],
      [PAGE.plainBytes, I32, size],
      [PAGE.storedBytes, I32, size],
      [PAGE.details, STRUCT, details],
    ),
  );
}
