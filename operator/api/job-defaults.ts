import { z } from 'zod';
import * as core from './core-schemas.ts';

/** What an application gets where its spec is silent. The chart passes it to the operator. */
export const jobDefaults = core
  .fields({
    image: core.image,
    imagePullPolicy: core.pullPolicy,
    imagePullSecrets: z.array(core.objectName),
    serviceAccount: core.objectName,
    envFrom: z.array(core.envFrom),
    sparkConf: core.stringMap,
    exposeMetrics: z.boolean(),
  })
  .strict();

export type JobDefaults = z.infer<typeof jobDefaults>;
