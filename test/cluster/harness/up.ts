// Starts the test cluster unless it is running, and builds the image from the work tree.
import { buildImages } from './images/build.ts';
import { isClusterRunning, startCluster, waitUntilReady } from './setup/cluster.ts';
import { installDebianPackages } from './setup/debian-packages.ts';
import { buildGoPrograms } from './setup/go-programs.ts';
import { unpackPrometheus } from './setup/prometheus.ts';
import { runScript, step } from './setup/script.ts';

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

await runScript(async () => {
  await installDebianPackages();
  await unpackPrometheus();
  const programs = await buildGoPrograms();
  if (!isClusterRunning()) await step('Starting the cluster', () => startCluster(programs));
  await buildImages(programs);
  await step('Waiting for the cluster', waitUntilReady);
  console.log('Ready. Try: .cluster/bin/kubectl --kubeconfig .cluster/kubeconfig get nodes');
});
