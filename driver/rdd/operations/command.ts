import { check } from '../../../common/arguments.ts';

/** A program and its arguments. As in Spark, a string is split at blanks, and no shell reads it. */
export function commandOf(command: string | readonly string[]): string[] {
  const words = typeof command === 'string' ? (command.match(/\S+/g) ?? []) : command;
  const isValid =
    Array.isArray(words) && words.length > 0 && words.every((word) => typeof word === 'string');
  check(isValid, 'The command of pipe()', command, 'a string, or an array of strings');
  return [...words];
}
