import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { RequestListener, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import Fastify from 'fastify';
import { z } from 'zod';
import { mapOutputPath } from '../layout.ts';
import { moveFile } from '../local-file.ts';
import { writeTransfer } from '../shuffle/transfer.ts';
import type { BlockStore } from './store.ts';

/** These become parts of file names, so nothing but a whole number gets through. */
const id = z.coerce.number().int().nonnegative();

const shufflePartition = z.object({ shuffle: id, partition: id });
const mapOutputId = z.object({ shuffle: id, attemptId: id });
const blockId = z.object({ rdd: id, partition: id });
const blockLevel = z.object({ useMemory: z.stringbool(), useDisk: z.stringbool() });
const wantedOutputs = z.object({ attemptIds: z.array(id) });

const BINARY = 'application/octet-stream';

export async function blockRoutes(folder: string, store: BlockStore): Promise<RequestListener> {
  const app = Fastify({ bodyLimit: 16 << 20 });
  app.addContentTypeParser(BINARY, (_request, body, done) => done(null, body));
  app.setErrorHandler((error, _request, reply) =>
    error instanceof z.ZodError ? reply.code(400).send(z.prettifyError(error)) : reply.send(error),
  );

  let uploads = 0;
  async function receive(body: unknown, keep: (path: string) => unknown): Promise<void> {
    const path = join(folder, `upload-${uploads++}`);
    try {
      await pipeline(z.instanceof(Readable).parse(body), createWriteStream(path));
      await keep(path);
    } finally {
      await rm(path, { force: true });
    }
  }

  app.post('/shuffles/:shuffle/partitions/:partition', (request, reply) => {
    const { shuffle, partition } = shufflePartition.parse(request.params);
    const paths = wantedOutputs
      .parse(request.body)
      .attemptIds.map((attemptId) => mapOutputPath(folder, { shuffle, attemptId }));
    return sendInTurn(reply.hijack().raw, writeTransfer(paths, partition));
  });

  app.put('/shuffles/:shuffle/outputs/:attemptId', async (request, reply) => {
    const destination = mapOutputPath(folder, mapOutputId.parse(request.params));
    await receive(request.body, (path) => moveFile(path, destination));
    return reply.code(204).send();
  });

  app.get('/blocks/:rdd/:partition', (request, reply) => {
    const bytes = store.read(blockId.parse(request.params));
    return bytes ? reply.type(BINARY).send(bytes) : reply.code(404).send();
  });

  app.put('/blocks/:rdd/:partition', async (request, reply) => {
    const block = blockId.parse(request.params);
    const level = blockLevel.parse(request.query);
    await receive(request.body, (path) => store.put(block, path, level));
    return reply.code(204).send();
  });

  await app.ready();
  return app.routing;
}

/** Takes the next chunk only once the last has left. A failure shows to the client as a cut body. */
async function sendInTurn(response: ServerResponse, chunks: Iterable<Buffer>): Promise<void> {
  let resume = () => {};
  response.setHeader('content-type', BINARY).once('close', () => resume());
  try {
    for (const chunk of chunks) {
      await new Promise<unknown>((resolve) => {
        resume = () => resolve(undefined);
        response.write(chunk, resolve);
      });
      if (response.destroyed) return;
    }
    response.end();
  } catch {
    response.destroy();
  }
}
