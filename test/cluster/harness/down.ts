// Stops the test cluster and removes its state. The caches in ~/.cache/kindling stay.
import { removeCluster } from './setup/cluster.ts';
import { runScript, step } from './setup/script.ts';

await runScript(() => step('Removing the cluster', removeCluster));
