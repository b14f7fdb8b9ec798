const LEVELS = ['debug', 'info', 'warn', 'error', 'off'] as const;

export type LogLevel = (typeof LEVELS)[number];

let threshold = LEVELS.indexOf('warn');

export function setLogLevel(level: LogLevel): void {
  threshold = LEVELS.indexOf(level);
}

function write(level: LogLevel, message: string): void {
  if (LEVELS.indexOf(level) < threshold) return;
  // On a terminal the line replaces the progress bar, which is drawn again below it.
  const eraseLine = process.stderr.isTTY ? '\r\x1b[K' : '';
  const line = `${new Date().toISOString()} ${level.toUpperCase()} ${message}\n`;
  process.stderr.write(eraseLine + line);
}

/** Kindling's own messages. They go to stderr, because stdout belongs to the application. */
export const log = {
  debug: (message: string) => write('debug', message),
  info: (message: string) => write('info', message),
  warn: (message: string) => write('warn', message),
  error: (message: string) => write('error', message),
};
