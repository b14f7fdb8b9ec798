/** The first process of a driver's pod. */
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { POD_PATHS } from '../../common/kubernetes/launch.ts';
import { beforeTermination } from '../../common/termination.ts';
import { describeError } from '../failure.ts';
import { runApplication } from '../run-application.ts';
import { fetchFiles, pathInImage, readLaunch, type PodPaths } from './pod-files.ts';

/** The kubelet keeps the last 4096 bytes of a termination message, and the first lines matter most. */
const MAX_MESSAGE_BYTES = 3000;

export async function runDriver(paths: PodPaths = POD_PATHS): Promise<void> {
  const record = (error: unknown) => {
    try {
      const message = Buffer.from(describeError(error)).toString('utf8', 0, MAX_MESSAGE_BYTES);
      writeFileSync(paths.terminationLog, message);
    } catch {
      // The kubelet then takes the end of the log in its place.
    }
  };
  process.on('uncaughtExceptionMonitor', record);
  // The kernel delivers no signal to a container's first process unless it has a handler.
  beforeTermination(async () => {});

  try {
    const launch = await readLaunch(paths);
    const { mainApplicationFile: main, files, settings } = launch;
    // A program in the image runs where it is, beside the files and packages that it imports.
    const inImage = pathInImage(main);
    await fetchFiles(inImage ? files : [main, ...files], launch, paths);
    await runApplication(inImage ?? join(paths.work, basename(main)), launch.arguments, settings);
  } catch (error) {
    record(error);
    throw error;
  }
}
