// Writes the CRDs from the operator's schemas. Helm installs only what is inside a chart, so the
// chart has a copy.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../common/installation.ts';
import { definitionFiles } from '../operator/api/definitions.ts';

for (const folder of ['crds', 'charts/kindling/crds']) {
  await mkdir(join(packageRoot, folder), { recursive: true });
  for (const [name, text] of definitionFiles()) {
    await writeFile(join(packageRoot, folder, name), text);
  }
}
