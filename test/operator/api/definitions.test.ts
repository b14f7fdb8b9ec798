import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { packageRoot } from '../../../common/installation.ts';
import { applicationSpec } from '../../../operator/api/application-spec.ts';
import { applicationStatus } from '../../../operator/api/application.ts';
import { definitionFiles, openApiSchema } from '../../../operator/api/definitions.ts';
import { ignoredFieldsIn } from '../../../operator/api/ignored-fields.ts';
import { scheduleSpec, scheduleStatus } from '../../../operator/api/schedule.ts';
import { problemWith } from '../../../operator/pods/validation.ts';
import { DEFAULTS } from '../support/stand-in-cluster.ts';

const read = (...path: string[]) => readFileSync(join(packageRoot, ...path), 'utf8');

test.for(['crds', 'charts/kindling/crds'])(
  '%s is what `npm run generate:crds` writes',
  (folder) => {
    const files = readdirSync(join(packageRoot, folder)).map(
      (name) => [name, read(folder, name)] as const,
    );
    expect(new Map(files)).toEqual(definitionFiles());
  },
);

test('the reference names every field', () => {
  const reference = read('docs/operator.md');
  const spec = openApiSchema(applicationSpec);
  const sections = ['driver', 'executor', 'restartPolicy', 'dynamicAllocation', 'sparkUIOptions'];
  const schemas = [
    spec,
    ...sections.map((section) => spec.properties![section]!),
    ...[applicationStatus, scheduleSpec, scheduleStatus].map(openApiSchema),
  ];
  const names = schemas.flatMap(({ properties }) => Object.keys(properties!));
  expect(names.filter((name) => !new RegExp(`[\`.]${name}[\`.]`).test(reference))).toEqual([]);
});

test('every example is valid, and has no field that is unknown or ignored', () => {
  const files = readdirSync(join(packageRoot, 'examples')).filter((name) => name.endsWith('.yaml'));
  const specs = files
    .flatMap((name) => parseAllDocuments(read('examples', name)).map((each) => each.toJS()))
    .filter(({ apiVersion }) => apiVersion === 'kindling.dev/v1')
    .map(({ spec }) => spec.template ?? spec);
  expect(specs.length).toBeGreaterThan(1);
  for (const spec of specs) {
    expect(problemWith(spec, DEFAULTS)).toBeUndefined();
    expect(applicationSpec.parse(spec)).toEqual(spec);
    expect(ignoredFieldsIn(applicationSpec, spec, 'spec')).toEqual([]);
  }
});
