import { expect, onTestFinished, test, vi } from 'vitest';
import { log, setLogLevel } from '../../common/log.ts';

test.each([
  { isTTY: true, level: 'warn', lines: 1 },
  { isTTY: true, level: 'error', lines: 0 },
  { isTTY: false, level: 'warn', lines: 0 },
  { isTTY: false, level: 'info', lines: 1 },
] as const)('a hint is for terminals and the curious: %j', ({ isTTY, level, lines }) => {
  const stderr = { isTTY, write: vi.fn() };
  const spy = vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr as never);
  onTestFinished(() => setLogLevel('warn'));
  setLogLevel(level);
  log.hint('The web UI is here.');
  spy.mockRestore();
  expect(stderr.write).toHaveBeenCalledTimes(lines);
});
