import type { OutputFolder } from '../files.ts';
import type { RawSettings } from '../settings/setting.ts';
import { abandonCommit } from './commit-record.ts';
import type { FileSystem } from './file-system.ts';
import { localFileSystem } from './local.ts';
import { absoluteUrl, isS3 } from './url.ts';

/** One process's access to local files and S3. */
export class Storage {
  readonly settings: RawSettings;
  #s3: Promise<FileSystem> | undefined;

  constructor(settings: RawSettings) {
    this.settings = settings;
  }

  /** The file system that holds `url`, which is in the form that `absoluteUrl` gives. */
  async fileSystem(url: string): Promise<FileSystem> {
    if (!isS3(url)) return localFileSystem;
    return (this.#s3 ??= import('./s3/file-system.ts').then(({ openS3 }) => openS3(this.settings)));
  }

  /** Removes a file, or a folder with all that it holds. A missing one is no error. */
  async remove(path: string): Promise<void> {
    const url = absoluteUrl(path);
    await (await this.fileSystem(url)).remove(url);
  }

  /** Closes open connections. */
  close(): void {
    // If S3 failed to open, whoever asked for it has been told.
    this.#s3?.then((s3) => s3.close()).catch(() => {});
    this.#s3 = undefined;
  }
}

/**
 * Removes what all of a job's tasks wrote, so that the job can no longer commit. It may be called
 * many times. A commit that has been decided is completed.
 */
export async function discardOutput(storage: Storage, target: OutputFolder): Promise<void> {
  await abandonCommit(await storage.fileSystem(target.url), target);
}
