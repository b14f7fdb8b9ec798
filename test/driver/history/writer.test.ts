import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { SparkEvent } from 'kindling';
import { describe, expect, test } from 'vitest';
import { captureWarnings, scratchFolders } from '../../executor/formats/harness.ts';
import { contextForTest, until } from '../../support/context.ts';
import { s3Error } from '../../support/s3-server.ts';
import { APP_ID, bucketForTest, readLog } from './logs.ts';

const { folder, file } = scratchFolders();

function logTo(root: string, settings = {}) {
  return contextForTest('local[1]', {
    'spark.app.id': APP_ID,
    'spark.ui.enabled': false,
    'spark.eventLog.dir': root,
    'spark.kindling.eventLog.flushInterval': '10ms',
    ...settings,
  }).sc;
}

const countOf = (types: string[], wanted: string) => types.filter((type) => type === wanted).length;

describe('in a folder', () => {
  test('a log grows as the application runs, rolls, and holds what listeners were told', async () => {
    const root = join(folder(), 'not/there/yet');
    const sc = logTo(root, { 'spark.eventLog.rolling.maxFileSize': '1k' });
    const told: SparkEvent[] = [];
    sc.addSparkListener({ onEvent: (event) => told.push(event) });
    await sc.range(0, 10, 1, 2).cache().count();
    await until(async () => (await readLog(root)).types.includes('jobEnd'));
    const names = () => readdirSync(join(root, `eventlog_v2_${APP_ID}`));
    expect(names()).toContain(`appstatus_${APP_ID}.inprogress`);
    await sc.stop();

    const { events, types, notices } = await readLog(root);
    expect(types[0]).toBe('applicationStart');
    expect(events.slice(-told.length)).toEqual(told);
    expect(notices).toEqual([]);
    expect(names().filter((name) => !name.startsWith('events_'))).toEqual([`appstatus_${APP_ID}`]);
    expect(names()).toContain(`events_2_${APP_ID}`);
  });

  test('a driver that does nothing goes on giving signs of life', async () => {
    const root = folder();
    logTo(root, { 'spark.kindling.eventLog.heartbeatInterval': '20ms' });
    await until(async () => {
      const { events, reader } = await readLog(root);
      return events.length > 0 && reader.lastHeardAt > events.at(-1)!.time;
    });
    const { reader, notices } = await readLog(root);
    expect([reader.heartbeatInterval, notices]).toEqual([20, []]);
  });

  test('a secret stays out of the log, whatever is named after it', async () => {
    const root = folder();
    const secret = 'open-sesame';
    const sc = logTo(root, { 'spark.my.apiKey': secret, 'spark.app.name': `app ${secret}` });
    sc.setJobGroup(`group ${secret}`, `description ${secret}`);
    await sc.range(3).setName(`rdd ${secret}`).count();
    await sc.stop();
    const text = JSON.stringify((await readLog(root)).events);
    expect(text).toContain('rdd *********');
    expect(text).not.toContain(secret);
  });

  test('spark.eventLog.enabled=false wins over the folder', async () => {
    const root = folder();
    await logTo(root, { 'spark.eventLog.enabled': false }).stop();
    expect(readdirSync(root)).toEqual([]);
  });

  test('a store of an unknown kind is a warning', async () => {
    const warnings = captureWarnings();
    expect(await logTo('hdfs://namenode/logs').range(5).count()).toBe(5);
    expect(warnings).toEqual([expect.stringMatching(/^No event log is written.*"hdfs"/)]);
  });

  test('an id cannot lead out of the folder', async () => {
    const root = folder();
    await logTo(root, { 'spark.app.id': '../a b.c' }).stop();
    expect(existsSync(join(root, 'eventlog_v2____a_b_c/events_1____a_b_c'))).toBe(true);
  });

  test('an earlier log of the same id is replaced only on request', async () => {
    const warnings = captureWarnings();
    const root = folder();
    const nameAfter = async (name: string, settings = {}) => {
      await logTo(root, { 'spark.app.name': name, ...settings }).stop();
      return (await readLog(root)).events[0];
    };
    await nameAfter('first');
    expect(await nameAfter('second')).toMatchObject({ name: 'first' });
    expect(warnings).toEqual([expect.stringContaining('set spark.eventLog.overwrite')]);
    const overwrite = { 'spark.eventLog.overwrite': true };
    expect(await nameAfter('third', overwrite)).toMatchObject({ name: 'third' });
  });

  test('a folder that cannot be made is a warning, and loses nothing once it can', async () => {
    const warnings = captureWarnings();
    const root = file('a file is in the way');
    const sc = logTo(root);
    expect(await sc.range(5).count()).toBe(5);
    await until(() => warnings.length > 0);
    rmSync(root);
    await sc.stop();
    expect(warnings).toEqual([expect.stringContaining(root)]);
    expect((await readLog(root)).types).toContain('jobEnd');
  });
});

describe('on S3', () => {
  test('a log is closed segments, whatever is throttled or goes unanswered', async () => {
    const { server, proxy, root, settings, direct } = await bucketForTest();
    let requests = 0;
    proxy.faultFor = () => {
      requests++;
      if (requests <= 6 || requests % 4 === 0) return s3Error(503, 'SlowDown');
      return requests % 4 === 1 ? 'lose the answer' : undefined;
    };
    const sc = logTo(root, settings);
    await sc.range(0, 10, 1, 3).count();
    await until(async () => (await readLog(root, direct)).types.includes('jobEnd'));
    await sc.range(0, 10, 1, 3).count();
    await sc.stop();

    const { segments, types, notices } = await readLog(root, direct);
    expect(segments.length).toBeGreaterThan(1);
    expect([countOf(types, 'taskEnd'), types.at(-1), notices]).toEqual([6, 'applicationEnd', []]);
    const statusKeys = [...server.objects.keys()].filter((key) => key.includes('appstatus'));
    expect(statusKeys).toEqual([`events/eventlog_v2_${APP_ID}/appstatus_${APP_ID}`]);
    expect([...server.objects.values()].join()).not.toContain(server.secretAccessKey);
  });

  test('a store that hangs holds up neither jobs nor stop()', async () => {
    const warnings = captureWarnings();
    const { proxy, root, settings } = await bucketForTest();
    proxy.faultFor = () => new Promise(() => {});
    const sc = logTo(root, { ...settings, 'spark.kindling.eventLog.closeTimeout': '100ms' });
    await until(() => proxy.requests.length > 0);
    expect(await sc.range(0, 100, 1, 20).count()).toBe(100);
    await sc.stop();
    expect(warnings).toEqual([expect.stringContaining('did not take the rest within 100 ms')]);
  });

  test('a store that falls behind costs tasks first, and the log says so', async () => {
    const warnings = captureWarnings();
    const { proxy, root, settings, direct } = await bucketForTest();
    let recover = () => {};
    const recovery = new Promise<void>((resolve) => (recover = resolve));
    proxy.faultFor = () => recovery;
    const sc = logTo(root, { ...settings, 'spark.kindling.eventLog.maxBacklog': '20k' });
    await sc.range(0, 200, 1, 200).count();
    recover();
    await sc.stop();

    const { types, bytes, notices } = await readLog(root, direct);
    const kept = countOf(types, 'taskStart');
    expect(bytes).toBeLessThan(40 << 10);
    expect([countOf(types, 'taskEnd'), countOf(types, 'jobEnd')]).toEqual([kept, 1]);
    expect(notices).toEqual([expect.stringContaining(`left ${2 * (200 - kept)} events out`)]);
    expect(warnings).toEqual([expect.stringContaining('has fallen behind')]);
  });

  test('a missing bucket is named', async () => {
    const warnings = captureWarnings();
    const { settings } = await bucketForTest();
    await logTo('s3://missing/events', settings).stop();
    expect(warnings.at(-1)).toMatch(/^The event log is incomplete.*missing.*bucket/);
  });
});
