import { createHash } from 'node:crypto';
import { Socket } from 'node:net';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import type { CaptureHooks } from '../../../common/closure/contract.ts';
import { capture, ship } from './ship.ts';

class Account {
  #balance = 1;
  read() {
    return this.#balance;
  }
}

function* numbers() {
  yield 1;
}

describe('capture', () => {
  test.each([
    ['a Socket', () => new Socket()],
    ['a Promise', () => Promise.resolve()],
    ['a WeakRef', () => new WeakRef(Math)],
    ['a Generator', numbers],
    ['a Hash', () => createHash('md5')],
    ['a Timeout', () => setTimeout(() => {}).unref()],
    ['an Account, whose private field #balance', () => new Account()],
  ])('refuses %s', (what, make) => {
    const held = make();
    expect(() => capture(() => held)).toThrow(`\`held\` is ${what}`);
  });

  test('shows the way to what it refuses, the line, and the fix', () => {
    const pool = new Map([['main', { links: [new Socket()] }]]);
    const send = (text: string) => pool.get(text);
    const file = String.raw`test/driver/closure/refusals\.test\.ts:\d+:\d+`;
    expect(() => capture((n: number) => send(String(n)))).toThrow(
      new RegExp(
        [
          String.raw`^Cannot send the function passed to map\(\) at job\.ts:1:1 to executors: .*`,
          `  It uses \`send\` at ${file}`,
          String.raw`  which uses \Wpool\.get\('main'\)\.links\[0\]\W at ${file}`,
          String.raw` +\d+ \| const send = \(text: string\) => pool\.get\(text\);`,
          'Create it inside the function',
        ].join('\n'),
      ),
    );
  });

  test("refuses an arrow function's `this`", () => {
    class Scaler {
      factor = 2;
      scale = (n: number) => n * this.factor;
    }
    expect(() => capture(new Scaler().scale)).toThrow(
      /`this` belongs to.*const \{ factor \} = this/s,
    );
  });

  test("refuses an object that rests on a package's hidden state", () => {
    const schema = z.object({ id: z.number() });
    expect(() => capture((row: unknown) => schema.parse(row))).toThrow(
      /package's hidden state\.\n {2}It uses `schema.*Call the package inside the function/s,
    );
  });

  test('lets the engine refuse an object, or send a handle in its place', async () => {
    class Context {}
    class Broadcast {}
    const intercept: CaptureHooks['intercept'] = (value) =>
      value instanceof Context
        ? { kind: 'refuse', what: 'the SparkContext', fix: 'Use it outside.' }
        : { kind: 'handle', payload: { id: 7 } };
    const [sc, table] = [new Context(), new Broadcast()];
    expect(() => capture(() => sc, { intercept })).toThrow(/`sc` is the SparkContext.*outside/s);
    const copy = await ship(() => table, { intercept, revive: (payload) => ({ payload }) });
    expect(copy()).toEqual({ payload: { id: 7 } });
  });
});
