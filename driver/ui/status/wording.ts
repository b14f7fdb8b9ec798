/** Quantities as they stand in a sentence. */

const rounded = (value: number) => String(Number(value.toFixed(value < 10 ? 1 : 0)));

export function timeInWords(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 120_000) return `${rounded(milliseconds / 1000)} s`;
  if (milliseconds < 7_200_000) return `${rounded(milliseconds / 60_000)} min`;
  return `${rounded(milliseconds / 3_600_000)} h`;
}

export function bytesInWords(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${rounded(bytes / 1024 ** power)} ${units[power]}`;
}

export function counted(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : nouns}`;
}

export const percent = (share: number) => `${Math.round(share * 100)}%`;
