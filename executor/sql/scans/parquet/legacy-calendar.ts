import { oneOf } from '../../../../common/settings/setting.ts';
import { sourceSettings } from '../../../../common/settings/sources.ts';
import type { Environment } from '../../../../common/sql/environment.ts';
import type { Options } from '../../../../common/sql/sources/options.ts';
import type { Footer } from './footer.ts';

/** Where a file counts days by the Julian calendar, as Spark did before 3.0. */
export interface LegacyCalendar {
  /** Whether dates and 64-bit timestamps use it. */
  datetimes: boolean;
  int96: boolean;
  zone: string;
}

export function legacyCalendarOf(
  footer: Footer,
  options: Options,
  env: Environment,
): LegacyCalendar {
  const property = (name: string) => footer.properties.get(`org.apache.spark.${name}`);
  const version = property('version');
  const isLegacy = (
    option: 'datetimeRebaseMode' | 'int96RebaseMode',
    mark: string,
    changedIn: string,
  ) => {
    if (version === undefined) {
      const mode = options.parsed(option, oneOf('CORRECTED', 'LEGACY'));
      return (mode ?? sourceSettings[option].read(env.settings)) === 'LEGACY';
    }
    const isOld = version.localeCompare(changedIn, 'en', { numeric: true }) < 0;
    return isOld || property(mark) !== undefined;
  };
  return {
    datetimes: isLegacy('datetimeRebaseMode', 'legacyDateTime', '3.0.0'),
    int96: isLegacy('int96RebaseMode', 'legacyINT96', '3.1.0'),
    zone: property('timeZone') ?? env.timeZone,
  };
}
