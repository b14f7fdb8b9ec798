/** The streaming queries of each application, which must end before it does. */
import { streamingSettings } from '../../common/settings/streaming.ts';
import { beforeTermination } from '../../common/termination.ts';
import type { Engine } from '../jobs/engine.ts';
import type { Execution } from './execution.ts';

const running = new WeakMap<Engine, Set<Execution>>();

export const runningIn = (engine: Engine) => [...(running.get(engine) ?? [])];

/** `stopApplication` follows SIGTERM, unless the program handles that itself. */
export function register(execution: Execution, stopApplication: () => Promise<void>): void {
  const { engine } = execution.parts;
  if (!running.has(engine)) running.set(engine, new Set());
  running.get(engine)!.add(execution);
  const forget = beforeTermination(async (isEnding) => {
    const drains = runningIn(engine).map((each) =>
      each.stop(streamingSettings.drainTimeout.read(each.parts.settings)),
    );
    await Promise.all(drains);
    if (isEnding) await stopApplication();
  });
  void execution.ended.then(() => {
    running.get(engine)!.delete(execution);
    forget();
  });
}

export async function stopQueries(engine: Engine): Promise<void> {
  // Apart, so that even a query which is itself stopping the application is cancelled.
  await engine.actions.apart({}, () => Promise.all(runningIn(engine).map((it) => it.stop())));
}
