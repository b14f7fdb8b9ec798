import { checkFunction, checkSynchronous } from '../../../common/arguments.ts';
import { callSite } from '../../closure/call-site.ts';

/** One call of the public API, as errors and `toDebugString` describe it. */
export interface Call {
  method: string;
  site: string | undefined;
  /** The user's own arguments that travel to executors, however the method wraps them. */
  shipped: unknown[];
}

/** A call whose functions must be synchronous. */
export function call(method: string, ...functions: unknown[]): Call {
  checkSynchronous(method, ...functions);
  return { method, site: callSite(), shipped: functions };
}

/** A call whose function may be async. */
export function asyncCall(method: string, f: unknown): Call {
  checkFunction(method, f);
  return { ...call(method), shipped: [f] };
}

export function describeCall({ method, site }: Call): string {
  return site ? `${method} at ${site}` : method;
}
