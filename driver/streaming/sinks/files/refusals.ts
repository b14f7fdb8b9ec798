/** The folders in which a query's rows would be lost, or would hide other rows. */
import { KindlingError } from '../../../../common/errors.ts';
import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import { childUrl, segmentsOf } from '../../../../common/storage/url.ts';
import { isVisibleName } from '../../../sql/sources/listing.ts';
import type { SinkRun } from '../sink.ts';
import { Attempt } from './attempt.ts';
import type { Output } from './output.ts';

/** `latest` is the manifest's latest batch, or -1. */
export async function checkOutput(
  output: Output,
  latest: number,
  { queryId, nextBatch, latestBegun }: SinkRun,
): Promise<void> {
  const refuse = (reason: string) => new KindlingError(`Cannot stream to ${output.url}: ${reason}`);
  const found = await output.fileSystem.stat(output.url);
  if (found?.kind === 'file') throw refuse('it is a file. Name a folder.');

  const owner = await output.manifest.owner();
  if (owner === undefined ? latest >= 0 : owner !== queryId) {
    throw refuse(
      'it is the output of a query with another checkpoint, whose batches would be taken for ' +
        "this one's. Use that query's checkpointLocation, or an empty folder.",
    );
  }
  // Asked only now, since the run before may still be adding to both.
  if (latest > (await latestBegun())) {
    throw refuse(
      `it has batches up to ${latest}, but the checkpoint goes on from batch ${nextBatch}, so ` +
        'rows would be dropped. Use the latest checkpoint, or a new one and an empty folder.',
    );
  }
  if (latest < nextBatch - 1) {
    throw refuse(
      `the checkpoint has written batch ${nextBatch - 1}, but the folder lacks it. Use the ` +
        'folder that the query wrote before, which may be moved, or a new checkpointLocation.',
    );
  }
  const stranger = latest < 0 ? await firstStranger(output) : undefined;
  // That run may also have committed its first batch meanwhile.
  if (stranger !== undefined && (await output.manifest.owner()) !== queryId) {
    throw refuse(
      `it holds other data, such as ${stranger}, which readers would no longer see. Use an empty folder.`,
    );
  }
}

/** A file that readers see now, and that no attempt at the first batch has left. */
async function firstStranger(output: Output): Promise<string | undefined> {
  const { url: folder, fileSystem } = output;
  const depth = segmentsOf(folder).names.length;
  const urls = await fileSystem.walk(folder);
  const paths = await mapConcurrently(await Attempt.allIn(output), (attempt) => attempt.paths());
  const own = new Set(paths.flat().map((path) => childUrl(folder, path)));
  return urls.find(
    (url) => !own.has(url) && segmentsOf(url).names.slice(depth).every(isVisibleName),
  );
}
