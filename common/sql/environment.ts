import type { RawSettings } from '../settings/setting.ts';
import { sqlSettings } from '../settings/sql.ts';

/** What a query's results depend on, besides its data. It is fixed when the query is analyzed. */
export interface Environment {
  ansi: boolean;
  timeZone: string;
  /** The start of the query, in microseconds since 1970. */
  now: bigint;
  database: string;
  /** The session's `spark.sql.*` and `spark.kindling.sql.*` settings. */
  settings: RawSettings;
}

let systemZone: string | undefined;

export function environmentOf(all: RawSettings, database = 'default'): Environment {
  const settings = Object.fromEntries(
    Object.entries(all).filter(([key]) => /^spark\.(kindling\.)?sql\./.test(key)),
  );
  const timeZone =
    sqlSettings.timeZone.read(settings) ??
    (systemZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone);
  const now = BigInt(Date.now()) * 1000n;
  return { ansi: sqlSettings.ansi.read(settings), timeZone, now, database, settings };
}
