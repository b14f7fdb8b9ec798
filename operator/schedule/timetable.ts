import { Cron } from 'croner';
import { KindlingError, messageOf } from '../../common/errors.ts';
import type { ScheduleSpec } from '../api/schedule.ts';

const UNIT_MS: Record<string, number> = { h: 3_600_000, m: 60_000, s: 1000 };

/** The first time after `after` at which a run is due. It throws if there is none. */
export function nextRunAfter(
  after: number,
  { schedule, timeZone }: Omit<ScheduleSpec, 'template'>,
): number {
  const [, prefixedZone, pattern = ''] = /^(?:(?:CRON_)?TZ=(\S+) +)?(.*)$/s.exec(schedule)!;
  const zone = prefixedZone ?? timeZone ?? 'UTC';
  // Kubeflow's `Local` is its operator's zone, which in a container is UTC.
  const timezone = zone === 'Local' ? 'UTC' : zone;
  try {
    new Intl.DateTimeFormat('en', { timeZone: timezone }).format();
  } catch {
    throw new KindlingError(`The time zone "${zone}" is unknown. Use a name such as Europe/Paris.`);
  }

  try {
    if (pattern.startsWith('@every')) return after + intervalOf(pattern);
    const next = new Cron(pattern, { timezone }).nextRun(new Date(after));
    if (!next) throw new Error('no date matches it');
    return next.getTime();
  } catch (error) {
    const why = messageOf(error).replace(/^CronPattern: |\.$/g, '');
    throw new KindlingError(`The schedule "${schedule}" is not valid: ${why}.`);
  }
}

function intervalOf(pattern: string): number {
  const terms = [...pattern.matchAll(/([\d.]+)([hms])/g)];
  const total = terms.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNIT_MS[unit!]!, 0);
  if (total >= 1000 && total <= 366 * 24 * UNIT_MS.h!) return total;
  throw new Error('an interval must be from a second to a year');
}
