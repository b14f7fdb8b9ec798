/** Executors and the `kindling` command run from dist/, so it must match the source under test. */
export default async function buildFirst() {
  await import('../../scripts/build.mjs');
}
