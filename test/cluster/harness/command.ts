import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';

export interface CommandOptions {
  /** Written to the command's standard input. */
  input?: string;
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string>;
}

/** Runs a program without a shell. Resolves to its stdout, or rejects with all that it printed. */
export async function run(
  program: string,
  args: readonly string[],
  { input, cwd, env }: CommandOptions = {},
): Promise<string> {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  // A program may exit without reading its input; its exit status is the error worth reporting.
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr, [code, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  if (code !== 0) {
    const command = [basename(program), ...args].join(' ');
    throw new Error(`${command} ended with ${signal ?? code}:\n${stdout}${stderr}`.trimEnd());
  }
  return stdout;
}
