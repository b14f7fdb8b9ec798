/** The names in Spark's rolling layout: a folder for each application, with numbered segments. */

export const LOG_PREFIX = 'eventlog_v2_';

const STATUS_PREFIX = 'appstatus_';
const IN_PROGRESS = '.inprogress';

export class LogNames {
  readonly #id: string;

  constructor(appId: string) {
    // Spark would take what follows a dot for the name of a codec.
    this.#id = appId.replace(/[^\w-]/g, '_');
  }

  get folder(): string {
    return LOG_PREFIX + this.#id;
  }

  /** The empty file that says that the application has ended. */
  get ended(): string {
    return STATUS_PREFIX + this.#id;
  }

  /** The one that stands in its place until then. */
  get running(): string {
    return this.ended + IN_PROGRESS;
  }

  /** They count from one. */
  segment(index: number): string {
    return `events_${index}_${this.#id}`;
  }
}

export function marksEnd(name: string): boolean {
  return name.startsWith(STATUS_PREFIX) && !name.endsWith(IN_PROGRESS);
}

export function parseSegmentName(name: string): { index: number; codec?: string } | undefined {
  const [, index, codec] = /^events_(\d+)_[^.]+(?:\.(\w+))?(?:\.compact)?$/.exec(name) ?? [];
  return index === undefined ? undefined : { index: Number(index), codec };
}
