/**
 * The thread that writes an event log. On a thread, a store that hangs cannot keep the process
 * alive, lines are flushed while the program computes, and an exit handler can wait for an upload.
 */
import { workerData } from 'node:worker_threads';
import { messageOf } from '../../../common/errors.ts';
import { historySettings } from '../../../common/settings/history.ts';
import { storageSettings } from '../../../common/settings/storage.ts';
import { Storage } from '../../../common/storage/storage.ts';
import { childUrl, isS3 } from '../../../common/storage/url.ts';
import { noteLine } from './format.ts';
import { LogNames } from './layout.ts';
import { FolderSink, ObjectSink, type Sink } from './sinks.ts';
import { COUNTERS, type FromThread, type ThreadData, type ToThread } from './thread-protocol.ts';

/** This much is written without waiting for the timer, and no write is much larger. */
const BATCH_BYTES = 4 << 20;
const LEAST_PAUSE_MS = 10;
const LONGEST_RETRY_PAUSE_MS = 30_000;

/** A request gives up soon, so that the user hears of trouble soon. It is then made again. */
const IMPATIENCE = { [storageSettings.s3Retries.key]: '3', [storageSettings.s3Timeout.key]: '20s' };

const { settings, appId, root, port, counters } = workerData as ThreadData;
const names = new LogNames(appId);
const folder = childUrl(root, names.folder);
const flushInterval = Math.max(historySettings.flushInterval.read(settings), LEAST_PAUSE_MS);
const heartbeatInterval = Math.max(
  historySettings.heartbeatInterval.read(settings),
  LEAST_PAUSE_MS,
);

const queue: Uint8Array[] = [];
let queued = 0;
let isEnding = false;
let hasWarned = false;
let onMessage = () => {};

const tell = (message: FromThread) => port.postMessage(message);
const warn = (message: string) => tell({ type: 'warning', message });

port.on('message', (message: ToThread) => {
  if (message.type === 'end') isEnding = true;
  else {
    queue.push(message.bytes);
    queued += message.bytes.length;
  }
  onMessage();
});

/** Waits, but not past the application's end, nor once `isDue`. */
function pause(milliseconds: number, isDue = () => false): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    onMessage = () => {
      if (!isEnding && !isDue()) return;
      clearTimeout(timer);
      resolve();
    };
    onMessage();
  });
}

/** Tries for as long as the application runs, and once more when it has ended. */
async function persist<T>(work: () => Promise<T>): Promise<T> {
  for (let failures = 0; ; failures++) {
    const isLastTry = isEnding;
    try {
      return await work();
    } catch (error) {
      if (isLastTry) throw error;
      if (!hasWarned) warn(`The event log will be tried again. ${messageOf(error)}`);
      hasWarned = true;
      await pause(Math.min(flushInterval * 2 ** failures, LONGEST_RETRY_PAUSE_MS));
    }
  }
}

async function openSink(): Promise<Sink | undefined> {
  const files = await new Storage({ ...settings, ...IMPATIENCE }).fileSystem(folder);
  const { overwrite, maxFileSize } = historySettings;
  if ((await files.list(folder)).length > 0) {
    if (!overwrite.read(settings)) return undefined;
    await files.remove(folder);
  }
  if (isS3(folder)) return new ObjectSink(files, folder, names);
  return new FolderSink(folder, names, maxFileSize.read(settings));
}

function takeBatch(): Buffer {
  let [pieces, bytes] = [0, 0];
  while (pieces < queue.length && bytes < BATCH_BYTES) bytes += queue[pieces++]!.length;
  queued -= bytes;
  return Buffer.concat(queue.splice(0, pieces));
}

/** Without a sign of life, a reader could not tell a long task from a driver that was killed. */
const heartbeat = () => Buffer.from(noteLine({ aliveAt: Date.now() }));

async function writeLog(): Promise<void> {
  const sink = await persist(openSink);
  if (!sink) {
    return warn(
      `No event log is written, since ${folder} exists. ` +
        `Choose another spark.app.id, or set ${historySettings.overwrite.key}.`,
    );
  }
  let writtenAt = performance.now();
  while (!isEnding || queued > 0) {
    const batch = takeBatch();
    const isQuiet = performance.now() - writtenAt >= heartbeatInterval;
    if (batch.length > 0 || isQuiet) {
      const lines = batch.length > 0 ? batch : heartbeat();
      await persist(() => sink.append(lines));
      writtenAt = performance.now();
    }
    Atomics.sub(counters, COUNTERS.backlog, batch.length);
    const untilHeartbeat = writtenAt + heartbeatInterval - performance.now();
    await pause(Math.min(sink.pause(flushInterval), untilHeartbeat), () => queued >= BATCH_BYTES);
  }
  await sink.markEnded();
}

await writeLog().catch((error: unknown) => {
  warn(`The event log is incomplete. ${messageOf(error)}`);
});
tell({ type: 'finished' });
Atomics.store(counters, COUNTERS.finished, 1);
Atomics.notify(counters, COUNTERS.finished);
