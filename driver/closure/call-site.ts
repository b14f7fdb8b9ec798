import { isKindlingFile } from './ownership.ts';
import { scriptName } from './script-name.ts';
import { scriptNamed } from './scripts.ts';
import { formatPlace, originalPlace } from './source-maps.ts';

/** Enough for the longest chain of calls inside Kindling, from the public API to here. */
const FRAME_LIMIT = 24;

function currentFrames(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_error, frames) => frames;
  Error.stackTraceLimit = FRAME_LIMIT;
  try {
    const holder = {} as { stack: NodeJS.CallSite[] };
    Error.captureStackTrace(holder, callSite);
    return holder.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** The `file:line:column` of the user's code that called into Kindling, as the user wrote it. */
export function callSite(): string | undefined {
  for (const frame of currentFrames()) {
    const name = scriptName(frame.getScriptNameOrSourceURL() ?? '');
    if (name === '' || name.startsWith('node:') || isKindlingFile(name)) continue;
    const position = { line: frame.getLineNumber()! - 1, column: frame.getColumnNumber()! - 1 };
    const script = scriptNamed(name);
    return script && formatPlace(originalPlace(script, position));
  }
  return undefined;
}
