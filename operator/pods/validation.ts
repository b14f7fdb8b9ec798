/** Finds the mistakes in a spec that the CRD's schema cannot express. */
import { posix } from 'node:path';
import type { z } from 'zod';
import { messageOf } from '../../common/errors.ts';
import { leastExecutorMemory } from '../../common/executor-memory.ts';
import type { Role } from '../../common/kubernetes/names.ts';
import { MEBIBYTE } from '../../common/kubernetes/pod-resources.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import { storageSettings } from '../../common/settings/storage.ts';
import { uiSettings } from '../../common/settings/ui.ts';
import { applicationSpec, type ApplicationSpec } from '../api/application-spec.ts';
import type { JobDefaults } from '../api/job-defaults.ts';
import { settingsOf } from './settings.ts';

const ROLES: Role[] = ['driver', 'executor'];
const LEAST_DRIVER_MEMORY = 32 * MEBIBYTE;

/** What `schema` holds against `spec`. An outdated CRD can let such a spec through. */
export function schemaProblem(schema: z.ZodType, spec: unknown): string | undefined {
  const issue = schema.safeParse(spec).error?.issues[0];
  return issue && `${['spec', ...issue.path].join('.')}: ${issue.message}.`;
}

/** The first reason why `spec` cannot run, if there is one. */
export function problemWith(spec: ApplicationSpec, defaults: JobDefaults): string | undefined {
  const malformed = schemaProblem(applicationSpec, spec);
  if (malformed) return malformed;
  const settings = settingsOf(spec, defaults);
  return (
    settingProblem(settings) ??
    fileProblem(spec) ??
    ROLES.map((role) => roleProblem(role, spec, settings)).find(Boolean)
  );
}

function settingProblem(settings: RawSettings): string | undefined {
  try {
    for (const table of [engineSettings, kubernetesSettings, storageSettings, uiSettings]) {
      for (const setting of Object.values(table)) setting.read(settings);
    }
  } catch (error) {
    return messageOf(error);
  }
  const executorCores = engineSettings.executorCores.read(settings);
  const floors = [
    [kubernetesSettings.driverMemory, LEAST_DRIVER_MEMORY],
    [engineSettings.executorMemory, leastExecutorMemory(executorCores)],
  ] as const;
  for (const [{ key, read }, least] of floors) {
    if ((read(settings) ?? least) < least) {
      return `${key} is "${settings[key]}", but must be at least ${least / MEBIBYTE}m.`;
    }
  }
  return undefined;
}

function fileProblem({ mainApplicationFile, deps }: ApplicationSpec): string | undefined {
  const urls = [...new Set([mainApplicationFile, ...(deps?.files ?? [])])];
  const names = urls.map((url) => posix.basename(url));
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  return (
    repeated &&
    `Two of the application's files are named ${repeated}, and they share a folder. Rename one.`
  );
}

function roleProblem(role: Role, spec: ApplicationSpec, settings: RawSettings): string | undefined {
  const { image, template, volumeMounts = [] } = spec[role] ?? {};
  const imageInTemplate = template?.spec?.containers?.some((container) => container.image);
  if (!image && !imageInTemplate && !kubernetesSettings.image.read(settings)) {
    return `The ${role} has no image, and the operator has no default. Set spec.image.`;
  }
  const volumes = [...(spec.volumes ?? []), ...(template?.spec?.volumes ?? [])];
  const dangling = volumeMounts.find((mount) => !volumes.some(({ name }) => name === mount.name));
  return (
    dangling &&
    `spec.${role}.volumeMounts names the volume ${dangling.name}. Add it to spec.volumes.`
  );
}
