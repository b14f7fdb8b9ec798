import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { codeOf, KindlingError, messageOf } from '../../common/errors.ts';
import type { Batch, Batches } from '../../common/records/batches.ts';
import { lineOf } from '../formats/text/write.ts';

/** Writes each record as a line to a command, and gives the lines that it prints. */
export async function* pipeThrough(
  input: Batches,
  [program, ...args]: string[],
  env: Record<string, string>,
): AsyncGenerator<Batch> {
  const child = spawn(program!, args, {
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  try {
    await once(child, 'spawn');
  } catch (cause) {
    const why = codeOf(cause) === 'ENOENT' ? 'the executor has no such program' : messageOf(cause);
    throw new KindlingError(`pipe() cannot start ${program}: ${why}.`);
  }
  const exited = new Promise<string | number | null>((resolve) => {
    child.once('exit', (code, signal) => resolve(code ?? signal));
  });
  const fed = feed(input, child.stdin).then(
    () => undefined,
    (error: unknown) => (child.kill('SIGKILL'), { error }),
  );
  try {
    yield* linesOf(child.stdout.setEncoding('utf8'));
    const [status, failure] = await Promise.all([exited, fed]);
    if (failure) throw failure.error;
    if (status !== 0) {
      const how =
        typeof status === 'number' ? `exited with code ${status}` : `was ended by ${status}`;
      throw new KindlingError(`The command "${[program, ...args].join(' ')}" in pipe() ${how}.`);
    }
  } finally {
    child.kill('SIGKILL');
    child.stdin.destroy();
    await fed;
  }
}

/** A command may stop reading, as `head` does. Its exit status says whether that is a failure. */
async function feed(input: Batches, stdin: Writable): Promise<void> {
  stdin.on('error', () => {});
  for await (const batch of input) {
    const text = batch.map((record) => `${lineOf(record)}\n`).join('');
    if (await new Promise((resolve) => stdin.write(text, resolve))) return;
  }
  stdin.end();
}

async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    yield lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  }
  if (unfinished !== '') yield [unfinished];
}
