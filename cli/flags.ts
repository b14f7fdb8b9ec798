/** The flags that stand for settings, with the names that `spark-submit` gives them. */
import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { ENV } from '../common/environment.ts';
import { codeOf, KindlingError, messageOf } from '../common/errors.ts';
import { configureLog } from '../common/log-settings.ts';
import { engineSettings } from '../common/settings/engine.ts';
import type { RawSettings } from '../common/settings/setting.ts';

const SHORTHANDS = {
  master: engineSettings.master,
  name: engineSettings.appName,
  numExecutors: engineSettings.executorInstances,
  executorCores: engineSettings.executorCores,
  executorMemory: engineSettings.executorMemory,
};

export type SettingFlags = Partial<Record<keyof typeof SHORTHANDS, string>> & {
  conf?: RawSettings;
  propertiesFile?: string;
};

function addPair(pair: string, earlier: RawSettings = {}): RawSettings {
  const [, key, value] = /^([^=\s]+)=(.*)$/s.exec(pair) ?? [];
  if (key === undefined) {
    throw new InvalidArgumentError('Write key=value, as in spark.task.maxFailures=2.');
  }
  return { ...earlier, [key]: value! };
}

export function addConfFlags(command: Command): Command {
  return command
    .option('-c, --conf <key=value>', 'a setting; give the flag once for each', addPair)
    .option('--properties-file <file>', 'settings, one "key value" or "key=value" a line');
}

export function addSettingFlags(command: Command): Command {
  command.option('--master <url>', 'local[N], local-cluster[executors,cores,MB], k8s or k8s://URL');
  return addConfFlags(command)
    .option('--name <name>', "the application's name")
    .option('--num-executors <n>', 'the number of executor pods')
    .option('--executor-cores <n>', 'tasks that an executor pod runs at once')
    .option('--executor-memory <size>', "an executor's memory, such as 512m or 2g");
}

function readProperties(file: string): RawSettings {
  let text;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    const why = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new KindlingError(`--properties-file ${file} cannot be read: ${why}.`);
  }
  const settings: Record<string, string> = {};
  for (const [index, line] of text.split('\n').entries()) {
    if (/^\s*(?:[#!]|$)/.test(line)) continue;
    const [, key, value] = /^([^=:\s]+)(?:\s*[=:]\s*|\s+)(.*)$/.exec(line.trim()) ?? [];
    if (key === undefined) {
      throw new KindlingError(
        `${file}:${index + 1} has no value. Write "key value" or "key=value".`,
      );
    }
    settings[key] = value!;
  }
  return settings;
}

function inheritedSettings(): RawSettings {
  try {
    return { ...JSON.parse(process.env[ENV.settings] || '{}') };
  } catch {
    throw new KindlingError(`${ENV.settings} must be a JSON object of settings, or be unset.`);
  }
}

/** A shorthand wins over `--conf`, that over the file, and that over the environment. */
export function settingsOf(flags: SettingFlags): RawSettings {
  const settings: Record<string, string> = {
    ...inheritedSettings(),
    ...(flags.propertiesFile === undefined ? {} : readProperties(flags.propertiesFile)),
    ...flags.conf,
  };
  for (const [flag, { key }] of Object.entries(SHORTHANDS)) {
    const value = flags[flag as keyof typeof SHORTHANDS];
    if (value !== undefined) settings[key] = value;
  }
  // A bad value is refused now, and not after the application has done half its work.
  for (const setting of Object.values(engineSettings)) setting.read(settings);
  configureLog(settings);
  return settings;
}
