/** The first process of a driver's pod. */
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inspect } from 'node:util';
import { KindlingError } from '../../common/errors.ts';
import { POD_PATHS } from '../../common/kubernetes/launch.ts';
import { runApplication } from '../run-application.ts';
import { fetchFiles, pathInImage, readLaunch, type PodPaths } from './pod-files.ts';

/** The kubelet keeps the last 4096 bytes of a termination message, and the first lines matter most. */
const MAX_MESSAGE_BYTES = 3000;
const MAX_FRAMES = 5;
const SIGTERM_EXIT_CODE = 143;

/** An error's message and its innermost frames in the user's code. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return `The program threw ${inspect(error)}`;
  const origin = error.cause instanceof Error ? error.cause : error;
  const frames = (origin.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !/node:|\/dist\/|<anonymous>\)$/.test(line))
    .filter((line) => !error.message.includes(line))
    .slice(0, MAX_FRAMES);
  const heading = error instanceof KindlingError ? error.message : String(error);
  return Buffer.from([heading, ...frames].join('\n')).toString('utf8', 0, MAX_MESSAGE_BYTES);
}

export async function runDriver(paths: PodPaths = POD_PATHS): Promise<void> {
  const record = (error: unknown) => {
    try {
      writeFileSync(paths.terminationLog, describeFailure(error));
    } catch {
      // The kubelet then takes the end of the log in its place.
    }
  };
  process.on('uncaughtExceptionMonitor', record);
  // The kernel delivers no signal to a container's first process unless it has a handler.
  process.on('SIGTERM', () => {
    if (process.listenerCount('SIGTERM') === 1) process.exit(SIGTERM_EXIT_CODE);
  });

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
