import { castText } from '../../../common/sql/casts/index.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import { partitionFolder } from '../../../common/sql/sources/partition-paths.ts';
import { excerpt } from '../../../common/sql/text-formats/malformed.ts';
import type { Value } from '../../../common/sql/values.ts';
import type { FileWrite } from '../../../common/sql/writes.ts';
import { PART_PREFIX } from '../../../common/storage/file-system.ts';
import { childUrl, isS3 } from '../../../common/storage/url.ts';

const MAX_FOLDER_BYTES = 255;
const MAX_KEY_BYTES = 1024;

const padded = (number: number, digits: number) => String(number).padStart(digits, '0');

/** Names one task's files as Spark does. Spark reads a file's bucket from its name. */
export class FileNames {
  readonly #write: FileWrite;
  readonly #stem: string;
  readonly #texts: ((value: Value) => string)[];
  readonly #counts = new Map<string, number>();

  constructor(write: FileWrite, partition: number, env: Environment) {
    this.#write = write;
    this.#stem = `${PART_PREFIX}${padded(partition, 5)}-${write.target.jobToken}`;
    this.#texts = write.partitionBy.map(({ type }) => castText(type, 'legacy', env));
  }

  /** `keys` are the values of the partition columns, and then perhaps the bucket. */
  next(keys: Value[]): string {
    const { partitionBy, buckets, extension } = this.#write;
    const folders = partitionBy.map(({ name }, i) =>
      partitionFolder(name, keys[i] === null ? null : this.#texts[i]!(keys[i]!)),
    );
    const bucket = buckets ? `_${padded(keys.at(-1) as number, 5)}` : '';
    const start = [...folders, this.#stem + bucket].join('/');
    const count = this.#counts.get(start) ?? 0;
    this.#counts.set(start, count + 1);
    const path = `${start}${keys.length > 0 ? '.' : '-'}c${padded(count, 3)}${extension}`;
    this.#checkLength(folders, path);
    return path;
  }

  /** In the task, since the commit would find out only after all the work. */
  #checkLength(folders: string[], path: string): void {
    const { url } = this.#write.target;
    const key = childUrl(url, path).split('/').slice(3).join('/');
    const [names, limit] = isS3(url) ? [[key], MAX_KEY_BYTES] : [folders, MAX_FOLDER_BYTES];
    const long = names.find((name) => Buffer.byteLength(name) > limit);
    if (long === undefined) return;
    throw new SqlError(
      'TASK_WRITE_FAILED',
      `Cannot write ${url}: the name ${excerpt(long)} has more than ${limit} bytes. ` +
        'Partition by a shorter value, such as a prefix or a hash.',
    );
  }
}
