import { kubernetesSettings as declared } from '../settings/kubernetes.ts';
import type { RawSettings } from '../settings/setting.ts';
import type { Role } from './names.ts';
import type { Container } from './objects.ts';

export const MEBIBYTE = 1024 ** 2;

/** Spark's floor, which here covers Node itself, buffers and native libraries. */
const LEAST_OVERHEAD = 384 * MEBIBYTE;

/** `container` with the CPU and memory of its role. Its other resources, such as GPUs, stay. */
export function withResources(
  container: Container,
  role: Role,
  { cores, memory }: { cores: number; memory: number },
  settings: RawSettings,
): Container {
  const factor = declared[`${role}OverheadFactor`].read(settings);
  const overhead =
    declared[`${role}Overhead`].read(settings) ?? Math.max(LEAST_OVERHEAD, memory * factor);
  const total = `${Math.ceil((memory + overhead) / MEBIBYTE)}Mi`;

  const { requests, limits } = container.resources ?? {};
  const limit = declared[`${role}CoreLimit`].read(settings) ?? limits?.cpu;
  // Kubernetes refuses a request above the limit, so a limit alone lowers the request.
  const implied = limit !== undefined && coresIn(limit) < cores ? limit : String(cores);
  const request = declared[`${role}CoreRequest`].read(settings) ?? requests?.cpu ?? implied;
  return {
    ...container,
    resources: {
      ...container.resources,
      requests: { ...requests, cpu: request, memory: total },
      limits: { ...limits, ...(limit && { cpu: limit }), memory: total },
    },
  };
}

function coresIn(quantity: string): number {
  return parseFloat(quantity) / (String(quantity).endsWith('m') ? 1000 : 1);
}
