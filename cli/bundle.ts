/** An application as one file, which a pod can run without compiling or installing anything. */
import { gunzipSync, gzipSync } from 'node:zlib';
import { KindlingError } from '../common/errors.ts';
import { compileApplication } from './compile/application.ts';
import { bundlePackages, linkPackages } from './compile/packages.ts';

export interface Bundle {
  /** The main file's path on the machine that compiled it. */
  main: string;
  /** A CommonJS script that exports the application as an async function. */
  source: string;
  sourceMap: string;
  /** A CommonJS script that exports a `PackageTable`. */
  packages: string;
}

/** The command and the image are upgraded apart, so this is a stored format. */
const FORMAT = 1;
const HEADER = /^\/\/ A Kindling bundle, format (\d+)\..*\nexport default /;

/** The text of a file that holds the application and its pure-JavaScript packages. */
export async function bundleApplication(file: string): Promise<string> {
  const { packages, ...compiled } = await compileApplication(file);
  // Compressed, most jobs' packages fit in a ConfigMap.
  const packed = gzipSync(await bundlePackages(packages)).toString('base64');
  const bundle: Bundle = { ...compiled, packages: packed };
  const header = `// A Kindling bundle, format ${FORMAT}. Run it with \`kindling submit\`.`;
  return `${header}\nexport default ${JSON.stringify(bundle)}\n`;
}

/** For executors that see the driver's files: packages stay where they are, add-ons and all. */
export async function bundleInPlace(file: string): Promise<Bundle> {
  const { packages, ...compiled } = await compileApplication(file);
  return { ...compiled, packages: linkPackages(packages) };
}

/** Gives nothing unless `bundleApplication` wrote the text. */
export function parseBundle(text: string): Bundle | undefined {
  const [header, format] = HEADER.exec(text) ?? [];
  if (header === undefined) return undefined;
  if (Number(format) === FORMAT) {
    const bundle = JSON.parse(text.slice(header.length)) as Bundle;
    return { ...bundle, packages: gunzipSync(Buffer.from(bundle.packages, 'base64')).toString() };
  }
  throw new KindlingError(
    `The application was bundled in format ${format}, but this Kindling reads format ${FORMAT}. ` +
      'Submit it with the version of Kindling that the image has.',
  );
}
