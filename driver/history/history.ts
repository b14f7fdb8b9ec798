import { messageOf } from '../../common/errors.ts';
import { log } from '../../common/log.ts';
import { historySettings } from '../../common/settings/history.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import { mapConcurrently } from '../../common/storage/concurrently.ts';
import type { FileSystem } from '../../common/storage/file-system.ts';
import { LOG_PREFIX } from '../events/log/layout.ts';
import type { Applications, ApplicationSummary } from '../ui/applications.ts';
import type { ApplicationStatus } from '../ui/status/application-status.ts';
import { type Limits, limitsFrom } from '../ui/status/limits.ts';
import { LoggedApplication } from './logged-application.ts';

/** A log that is being looked at is checked this often, and so is the folder for an unknown id. */
const PROMPTLY_MS = 1000;

/** A closed log changes only if it is overwritten, or if its lost driver comes back. */
const CLOSED_LOG_CHECK_MS = 600_000;

/** Memory follows the number of events. The application last opened stays, however large. */
const MAX_RETAINED_EVENTS = 1_000_000;

const ageOf = (time: number) => performance.now() - time;

/** The applications of a folder of event logs. It reads the store only to answer a request. */
export class History implements Applications {
  readonly #files: FileSystem;
  readonly #root: string;
  readonly #limits: Limits;
  readonly #updateInterval: number;
  readonly #retained: number;
  #logs = new Map<string, LoggedApplication>();
  /** Those that hold a replay, the one last opened at the end. */
  readonly #opened = new Set<LoggedApplication>();
  readonly #complainedOf = new WeakSet<LoggedApplication>();
  #scannedAt = -Infinity;
  #scanning: Promise<void> | undefined;

  constructor(files: FileSystem, root: string, settings: RawSettings) {
    this.#files = files;
    this.#root = root;
    this.#limits = limitsFrom(settings);
    this.#updateInterval = historySettings.updateInterval.read(settings);
    this.#retained = historySettings.retainedApplications.read(settings);
  }

  async list(): Promise<ApplicationSummary[]> {
    await this.#scanIfOlderThan(this.#updateInterval);
    const summaries = [...this.#logs.values()].flatMap(({ summary }) => summary ?? []);
    return summaries.sort((a, b) => b.startTime - a.startTime);
  }

  async open(id: string): Promise<ApplicationStatus | undefined> {
    const maxAge = Math.min(this.#updateInterval, PROMPTLY_MS);
    if (!this.#find(id)) await this.#scanIfOlderThan(maxAge);
    const application = this.#find(id);
    if (!application) return undefined;
    if (ageOf(application.checkedAt) >= maxAge) await application.refresh();
    if (!application.summary) return undefined;
    try {
      return await application.replay(this.#limits);
    } finally {
      this.#retain(application);
    }
  }

  /** Spark gives each attempt at an application a log of its own. This finds the latest. */
  #find(id: string): LoggedApplication | undefined {
    const attempts = [...this.#logs.values()].filter(({ summary }) => summary?.id === id);
    return attempts.sort((a, b) => b.summary!.startTime - a.summary!.startTime)[0];
  }

  #retain(application: LoggedApplication): void {
    this.#opened.delete(application);
    this.#opened.add(application);
    let events = [...this.#opened].reduce((sum, { replayedEvents }) => sum + replayedEvents, 0);
    for (const oldest of this.#opened) {
      const fits = this.#opened.size <= this.#retained && events <= MAX_RETAINED_EVENTS;
      if (fits || oldest === application) return;
      events -= oldest.replayedEvents;
      oldest.dropReplay();
      this.#opened.delete(oldest);
    }
  }

  async #scanIfOlderThan(maxAge: number): Promise<void> {
    if (ageOf(this.#scannedAt) < maxAge) return;
    await (this.#scanning ??= this.#scan().finally(() => (this.#scanning = undefined)));
  }

  async #scan(): Promise<void> {
    const entries = await this.#files.list(this.#root, LOG_PREFIX);
    const found = entries
      .filter(({ kind }) => kind === 'folder')
      .map(({ url }) => this.#logs.get(url) ?? new LoggedApplication(this.#files, url));
    const stale = found.filter(
      ({ isClosed, checkedAt }) => !isClosed || ageOf(checkedAt) > CLOSED_LOG_CHECK_MS,
    );
    await mapConcurrently(stale, (application) => this.#refresh(application));
    this.#logs = new Map(found.map((application) => [application.folder, application]));
    this.#scannedAt = performance.now();
  }

  /** One log that cannot be read must not hide the others. */
  async #refresh(application: LoggedApplication): Promise<void> {
    let problem: string | undefined;
    try {
      await application.refresh();
      if (application.isClosed && !application.summary) problem = 'Its first event is missing.';
    } catch (error) {
      problem = messageOf(error);
    }
    if (problem === undefined || this.#complainedOf.has(application)) return;
    this.#complainedOf.add(application);
    log.warn(`The event log ${application.folder} is passed over. ${problem}`);
  }
}
