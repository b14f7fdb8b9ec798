const LEVELS = ['debug', 'info', 'warn', 'error', 'off'] as const;

export type LogLevel = (typeof LEVELS)[number];

/** Where a line comes from, under the names of Spark's structured logs. */
export interface LogContext {
  app_id?: string;
  executor_id?: string;
  stage_id?: number;
  task_id?: number;
}

export interface LogFormat {
  isJson: boolean;
  redact(text: string): string;
}

let threshold = LEVELS.indexOf('warn');
let format: LogFormat = { isJson: false, redact: (text) => text };
let standing: LogContext = {};

export function setLogLevel(level: LogLevel): void {
  threshold = LEVELS.indexOf(level);
}

export function setLogFormat(wanted: LogFormat): void {
  format = wanted;
}

/** Adds to what every later line of this process says of itself. */
export function setLogContext(context: LogContext): void {
  standing = { ...standing, ...context };
}

const isShown = (level: LogLevel) => LEVELS.indexOf(level) >= threshold;

function write(level: LogLevel, message: string, own?: LogContext): void {
  const entry = {
    ts: new Date().toISOString(),
    level: level.toUpperCase(),
    msg: format.redact(message),
  };
  // On a terminal the line replaces the progress bar, which is drawn again below it.
  const eraseLine = process.stderr.isTTY ? '\r\x1b[K' : '';
  const line = format.isJson
    ? JSON.stringify({ ...entry, context: { ...standing, ...own } })
    : `${entry.ts} ${entry.level} ${entry.msg}${placeOf(standing)}`;
  process.stderr.write(`${eraseLine}${line}\n`);
}

function placeOf({ stage_id: stage, task_id: task, executor_id: executor }: LogContext): string {
  return task === undefined ? '' : ` [stage ${stage}, task ${task}, executor ${executor}]`;
}

const writerAt = (level: LogLevel) => (message: string, context?: LogContext) => {
  if (isShown(level)) write(level, message, context);
};

/**
 * Kindling's own messages. They go to stderr, because stdout belongs to the application. `context`
 * is for JSON, so the message must say the same in words.
 */
export const log = {
  debug: writerAt('debug'),
  info: writerAt('info'),
  warn: writerAt('warn'),
  error: writerAt('error'),
  /** Information that a person at a terminal also gets at the default level. */
  hint(message: string): void {
    if (isShown(process.stderr.isTTY ? 'warn' : 'info')) write('info', message);
  },
};
