/** A constant zone or pattern runs in DuckDB, and one from a column in JavaScript. They must agree. */
import { afterAll, expect, test } from 'vitest';
import { SessionState } from '../../driver/sql/session/session-state.ts';
import { askKindling } from './support/ask-kindling.ts';
import { startEngine } from './support/start-engine.ts';

const cluster = startEngine('local[1]');
afterAll(cluster.stop);

const asColumn = (text: string) => `if(id = 1, '', '${text}')`;

/** The seconds, from 1969 to 2041, at which `call` depends on how it is given `text`. */
async function disagreements(zone: string, step: number, calls: [call: string, text: string][]) {
  const tests = calls.map(
    ([call, text]) =>
      `${call.replace('?', `'${text}'`)} IS DISTINCT FROM ${call.replace('?', asColumn(text))}`,
  );
  const sql = `SELECT id FROM (SELECT id, timestamp_seconds(id) AS t FROM range(-30000000, 2250000000, ${step}))
               WHERE ${tests.join(' OR ')} LIMIT 5`;
  const settings = { 'spark.sql.session.timeZone': zone };
  return askKindling(new SessionState(cluster.engine), { sql, settings }, 'one fragment');
}

test.each(['America/Los_Angeles', 'Australia/Lord_Howe', 'Africa/Casablanca', 'Pacific/Apia'])(
  'the table of the offsets of %s',
  async (zone) => {
    const outcome = await disagreements('UTC', 29_989, [
      ['from_utc_timestamp(t, ?)', zone],
      ['to_utc_timestamp(t, ?)', zone],
    ]);
    expect(outcome).toMatchObject({ rows: [] });
  },
);

test.each(['UTC', 'America/Sao_Paulo'])('patterns in %s', async (zone) => {
  const patterns = ['yyyy-MM-dd HH:mm:ss', 'yyyyMMddHHmm', 'M/d/yyyy H:mm', 'dd MMMM yyyy', 'yyyy'];
  const calls = patterns.flatMap((pattern): [string, string][] => [
    ['date_format(t, ?)', pattern],
    [`to_timestamp(date_format(t, '${pattern}'), ?)`, pattern],
  ]);
  calls.push(['from_unixtime(id, ?)', 'E EEEE MMM yy DDD h hh a m s SSS %']);
  expect(await disagreements(zone, 499_979, calls)).toMatchObject({ rows: [] });
});
