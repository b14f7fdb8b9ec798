import { z } from 'zod';
import { timestamp } from '../../common/kubernetes/objects.ts';

export const time = z.string().meta({ format: 'date-time' });

export const condition = z.object({
  type: z.string(),
  status: z.enum(['True', 'False']),
  reason: z.string(),
  message: z.string(),
  observedGeneration: z.int().optional(),
  lastTransitionTime: time,
});

export type Condition = z.infer<typeof condition>;

/** A condition for each entry of `truths`. One that has not flipped keeps its transition time. */
export function conditionsFor(
  truths: Record<string, boolean>,
  about: { reason: string; message: string; observedGeneration: number | undefined },
  previous: Condition[] | undefined,
  now: number,
): Condition[] {
  return Object.entries(truths).map(([type, holds]) => {
    const status = holds ? 'True' : 'False';
    const unchanged = previous?.find((old) => old.type === type && old.status === status);
    return {
      type,
      status,
      ...about,
      message: holds ? about.message : '',
      lastTransitionTime: unchanged?.lastTransitionTime ?? timestamp(now),
    };
  });
}
