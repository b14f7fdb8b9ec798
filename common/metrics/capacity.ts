import { totalmem } from 'node:os';
import type { Role } from '../kubernetes/names.ts';
import { by, gauge, type Family } from './family.ts';

export interface Capacity {
  slots: number;
  cached: { memory: number; disk: number };
  cacheCapacity: number;
  memoryBytes: number;
}

/** What a driver or an executor has, and how much of it is in use. */
export function capacityFamilies(role: Role, capacity: Capacity): Family[] {
  const { slots, cached, cacheCapacity, memoryBytes } = capacity;
  const prefix = `kindling_${role}`;
  // Without a container's limit, Node gives zero or a number beyond any machine.
  const limit = Math.min(process.constrainedMemory() || Infinity, totalmem());
  return [
    gauge(`${prefix}_slots`, 'How many tasks can run at once.', slots),
    gauge(`${prefix}_cache_bytes`, 'The size of the cached partitions.', by('medium', cached)),
    gauge(`${prefix}_cache_capacity_bytes`, 'The memory for cached partitions.', cacheCapacity),
    gauge(`${prefix}_memory_bytes`, `The memory that the ${role} itself holds.`, memoryBytes),
    gauge(`${prefix}_memory_limit_bytes`, "The container's limit, or the machine's memory.", limit),
  ];
}
