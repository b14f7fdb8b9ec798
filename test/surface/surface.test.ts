// What programs may rely on. After an addition, record it with `npx vitest run test/surface --update`.
// A line that goes or changes is a break of released programs, unless it only accepts more.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { entryPoint, packageRoot } from '../../common/installation.ts';
import { settingsTable } from '../../common/settings/table.ts';
import { scratchFolders } from '../executor/formats/harness.ts';
import { publicDeclarations } from './declarations.ts';

const declarations = publicDeclarations(scratchFolders().folder());

const recorded = (name: string, lines: string[]) =>
  expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`recorded/${name}.txt`);

test.each([...declarations])('the types of %s', async (module, { names, text }) => {
  await recorded(module.replace('/', '-'), [...names.map((name) => `export ${name}`), text]);
});

test('the settings and their defaults', async () => {
  const settings = Object.values(settingsTable).flat();
  await recorded(
    'settings',
    settings.map(({ key, default: value = '' }) => `${key}=${value}`).sort(),
  );
});

test('the commands and their flags', async () => {
  const help = (...args: string[]) =>
    execFileSync(process.execPath, [entryPoint('cli'), ...args, '--help'], { encoding: 'utf8' });
  const termsIn = (text: string) =>
    Array.from(text.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm), ([, term]) => term);
  const commands = termsIn(help()).filter((term) => !/^(-|help)/.test(term));
  const lines = commands.flatMap((usage) => {
    const [name] = usage.split(' ');
    return [usage, ...termsIn(help(name)).map((term) => `${name} ${term}`)];
  });
  await recorded('commands', lines);
});

test('the fields of the custom resources', async () => {
  const fieldsOf = (name: string, schema, isRequired = false): string[] => [
    [name, schema.type, isRequired && 'required', schema.enum?.join('|')].filter(Boolean).join(' '),
    ...Object.entries({ ...(schema.items && { '[]': schema.items }), ...schema.properties })
      .flatMap(([key, field]) => fieldsOf(key, field, schema.required?.includes(key)))
      .map((line) => ` ${line}`),
  ];
  const folder = join(packageRoot, 'crds');
  const lines = readdirSync(folder).flatMap((file) => {
    const { names, versions } = parse(readFileSync(join(folder, file), 'utf8')).spec;
    return versions.flatMap(({ name, schema }) =>
      fieldsOf(`${name} ${names.kind}`, schema.openAPIV3Schema),
    );
  });
  await recorded('resources', lines);
});
