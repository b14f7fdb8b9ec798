/** The events that describe the application and its executors. */
import { cpus, userInfo } from 'node:os';
import { planMemory } from '../../common/executor-memory.ts';
import { packageVersion } from '../../common/installation.ts';
import type { Redactor } from '../../common/redaction.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import type { ClusterShape } from '../cluster/master.ts';
import type { EventOf, SparkEvent } from '../events/events.ts';

export function openingEvents(settings: RawSettings, redactor: Redactor): SparkEvent[] {
  const time = Date.now();
  const version = packageVersion();
  const appId = engineSettings.appId.read(settings)!;
  const name = redactor.text(engineSettings.appName.read(settings));
  const runtime = {
    Kindling: version,
    Node: process.versions.node,
    Platform: `${process.platform} ${process.arch}`,
    Processor: cpus()[0]?.model ?? 'unknown',
  };
  return [
    { type: 'applicationStart', time, appId, name, user: userName(), version },
    { type: 'environmentUpdate', time, settings: redactor.settings(settings), runtime },
  ];
}

export function executorAdded(
  executorId: string,
  address: string,
  { cores, memory }: ClusterShape,
): EventOf<'executorAdded'> {
  return {
    type: 'executorAdded',
    time: Date.now(),
    executorId,
    host: hostOf(address),
    port: Number(address.slice(address.lastIndexOf(':') + 1)),
    cores,
    memoryBytes: memory,
    cacheBytes: Math.floor(planMemory(memory, cores).cache),
  };
}

export const hostOf = (address: string) => address.slice(0, address.lastIndexOf(':'));

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A pod's user often has a number alone.
    return String(process.getuid?.() ?? 'unknown');
  }
}
