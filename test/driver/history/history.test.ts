import {
  appendFileSync,
  mkdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { localFileSystem } from '../../../common/storage/local.ts';
import { Storage } from '../../../common/storage/storage.ts';
import { noteLine } from '../../../driver/events/log/format.ts';
import { History } from '../../../driver/history/history.ts';
import { captureWarnings, scratchFolders } from '../../executor/formats/harness.ts';
import { APP_ID, bucketForTest, readLog } from './logs.ts';

const { folder } = scratchFolders();

/** A released format. This log is never to be written again. */
const VERSION_1 = join(import.meta.dirname, 'fixtures/version-1');
const LOG = `eventlog_v2_${APP_ID}`;
const TEXT = readFileSync(join(VERSION_1, LOG, `events_1_${APP_ID}`), 'utf8');
const LINES = TEXT.split(/(?<=\n)/);

const ALWAYS_FRESH = { 'spark.history.fs.update.interval': '0' };
const historyOf = (root: string, settings = {}) =>
  new History(localFileSystem, root, { ...ALWAYS_FRESH, ...settings });

function filesOf(segments: Record<string, string>, { id = APP_ID } = {}) {
  const files = { [`eventlog_v2_${id}/appstatus_${id}`]: '' };
  for (const [index, text] of Object.entries(segments)) {
    files[`eventlog_v2_${id}/events_${index}_${id}`] = text.replaceAll(APP_ID, id);
  }
  return files;
}

test('a log of format version 1 opens', async () => {
  const { events, types, notices } = await readLog(VERSION_1);
  expect([new Set(types).size, notices]).toEqual([16, []]);
  const failure = expect.objectContaining({ name: 'RangeError', message: 'always' });
  expect(events).toContainEqual(expect.objectContaining({ ending: { kind: 'failed', failure } }));

  const history = historyOf(VERSION_1);
  const status = await history.open(APP_ID);
  expect(status!.state).toBe('ended');
  expect(await history.list()).toEqual([status!.summary]);
});

describe('a damaged log', () => {
  const whole = readLog(VERSION_1);

  test('is read around lines that are no events, and unknown events', async () => {
    const odd = [
      '{"Event":"SparkListenerJobEnd"}\n',
      'null\n',
      '\0\0{\n',
      '\n',
      '{"Event":"New"}\n',
    ];
    const text = [...LINES.slice(0, 5), ...odd, ...LINES.slice(5)].join('');
    const { events, notices } = await readLog(folder(filesOf({ 1: text })));
    expect(events).toEqual((await whole).events);
    expect(notices).toEqual([expect.stringContaining('3 damaged lines')]);
  });

  test('is read past missing segments, in the order of their numbers', async () => {
    const indexes = [1, 2, ...Array.from({ length: LINES.length - 2 }, (_, i) => i + 5)];
    const segments = Object.fromEntries(indexes.map((index, i) => [index, LINES[i]!]));
    const { events, notices } = await readLog(folder(filesOf(segments)));
    expect(events).toEqual((await whole).events);
    expect(notices).toEqual([expect.stringContaining('lacks 2 files')]);
  });

  test('is listed but not opened if its format is newer', async () => {
    const text = TEXT.replace('"formatVersion":1', '"formatVersion":2');
    const history = historyOf(folder(filesOf({ 1: text })));
    expect(await history.list()).toMatchObject([{ id: APP_ID }]);
    await expect(history.open(APP_ID)).rejects.toThrow('Upgrade Kindling');
  });

  test('hides no other, and is warned of once', async () => {
    const warnings = captureWarnings();
    const history = historyOf(
      folder({
        ...filesOf({ 1: TEXT }),
        ...filesOf({ 1: 'no events' }, { id: 'junk' }),
        'eventlog_v2_packed/events_1_packed.lz4': 'x',
        'eventlog_v2_broken/events_1_broken.zstd': 'this is not what zstd writes',
        'notes.txt': '',
      }),
    );
    await history.list();
    expect(await history.list()).toMatchObject([{ id: APP_ID }]);
    expect(warnings.sort()).toEqual([
      expect.stringMatching(/broken.*is damaged/),
      expect.stringMatching(/junk.*first event is missing/),
      expect.stringMatching(/packed.*lz4 is not supported/),
    ]);
  });
});

describe('a log without an end', () => {
  const startedLongAgo = TEXT.replace(/"Timestamp":\d+/, '"Timestamp":1');
  const unfinished = startedLongAgo.slice(
    0,
    startedLongAgo.indexOf('{"Event":"SparkListenerTaskEnd"'),
  );

  function silentLog(text: string, minutes: number) {
    const root = folder({ [`${LOG}/events_1_${APP_ID}`]: text });
    const segment = join(root, LOG, `events_1_${APP_ID}`);
    const modified = new Date(Date.now() - minutes * 60_000);
    utimesSync(segment, modified, modified);
    return { history: historyOf(root), segment };
  }

  test.each([
    { note: { heartbeatInterval: 60_000 }, minutes: 4, state: 'incomplete' },
    { note: { heartbeatInterval: 60_000 }, minutes: 6, state: 'lost' },
    { note: { heartbeatInterval: 600_000 }, minutes: 6, state: 'incomplete' },
    { note: {}, minutes: 6000, state: 'incomplete' },
  ])('with $note and $minutes silent minutes is $state', async ({ note, minutes, state }) => {
    const { history } = silentLog(noteLine(note) + unfinished, minutes);
    expect(await history.list()).toMatchObject([{ isLost: state === 'lost' }]);
    expect((await history.open(APP_ID))!.state).toBe(state);
  });

  test('runs nothing after its last heartbeat, unless its driver comes back', async () => {
    const aliveAt = Date.UTC(2100, 0);
    const text = noteLine({ heartbeatInterval: 60_000 }) + unfinished + noteLine({ aliveAt });
    const { history, segment } = silentLog(text, 6);
    const lost = (await history.open(APP_ID))!;
    expect([lost.now, lost.jobs.running.size, lost.totals.running]).toEqual([aliveAt, 0, 0]);
    expect(lost.stages.all().map((stage) => stage.failureReason)).toContain('The driver was lost.');

    appendFileSync(segment, noteLine({ aliveAt: aliveAt + 1 }));
    const back = (await history.open(APP_ID))!;
    expect([back.state, back.jobs.running.size, back.totals.killed]).toEqual(['incomplete', 1, 0]);
    expect(await history.list()).toMatchObject([{ isLost: false }]);
  });
});

describe('the history', () => {
  test('notices a log that appears, grows from a cut line, ends, is replaced and goes', async () => {
    const root = folder();
    const history = historyOf(root);
    expect([await history.list(), await history.open(APP_ID)]).toEqual([[], undefined]);

    const segment = join(root, LOG, `events_1_${APP_ID}`);
    const cut = TEXT.indexOf('SparkListenerTaskEnd');
    mkdirSync(join(root, LOG));
    writeFileSync(segment, TEXT.slice(0, cut));
    const status = (await history.open(APP_ID))!;
    expect([status.state, status.notices]).toEqual(['incomplete', []]);

    appendFileSync(segment, TEXT.slice(cut));
    writeFileSync(join(root, LOG, `appstatus_${APP_ID}`), '');
    expect(await history.open(APP_ID)).toBe(status);
    expect(status.totals).toEqual((await historyOf(VERSION_1).open(APP_ID))!.totals);
    expect(await history.list()).toEqual([status.summary]);

    writeFileSync(segment, LINES.slice(0, 3).join(''));
    expect((await history.open(APP_ID))!.state).toBe('incomplete');
    rmSync(join(root, LOG), { recursive: true });
    expect([await history.open(APP_ID), await history.list()]).toEqual([undefined, []]);
  });

  test('replays once for requests that come together, and keeps the last opened', async () => {
    const ids = ['a', 'b', 'c'];
    const root = folder(Object.assign({}, ...ids.map((id) => filesOf({ 1: TEXT }, { id }))));
    const history = historyOf(root, { 'spark.history.retainedApplications': '2' });
    const [a, again] = await Promise.all([history.open('a'), history.open('a')]);
    expect(again).toBe(a);
    const b = await history.open('b');
    await history.open('a');
    await history.open('c');
    expect(await history.open('a')).toBe(a);
    expect(await history.open('b')).not.toBe(b);
  });

  test('lists a log on S3 from its two ends, and only once if it has ended', async () => {
    const { server, proxy, root, settings } = await bucketForTest();
    const segments = {
      1: LINES.slice(0, 3).join(''),
      2: LINES.slice(3, -1).join(''),
      3: LINES.at(-1)!,
    };
    for (const [name, text] of Object.entries(filesOf(segments))) {
      server.objects.set(`events/${name}`, Buffer.from(text));
    }
    const storage = new Storage(settings);
    onTestFinished(() => storage.close());
    const history = new History(await storage.fileSystem(root), root, ALWAYS_FRESH);
    const summaries = await history.list();
    expect(proxy.requests.join().match(/events_\d/g)).toEqual(['events_1', 'events_3']);
    proxy.reset();
    await history.list();
    expect(proxy.requests).toHaveLength(1);
    expect([(await history.open(APP_ID))!.summary]).toEqual(summaries);
  });
});
