import { InvalidArgumentError, type Command } from 'commander';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

/** Adds the commands that run in pods. Their code loads only when one of them runs. */
export function addKubernetesCommands(program: Command): void {
  program
    .command('operator')
    .description('reconcile SparkApplications and their schedules (the Helm chart runs this)')
    .option('--namespaces <names>', 'the namespaces to watch, with commas between (default: all)')
    .option('--defaults <json>', 'what an application gets where its spec is silent', '{}')
    .option('--lease <name>', 'the Lease by which replicas choose a leader', 'kindling-operator')
    .option('--lease-seconds <n>', "how long a leader's silence is borne", wholeNumber, 15)
    .option('--workers <n>', 'applications to reconcile at once', wholeNumber, 8)
    .option('--port <n>', 'the port of /healthz, /readyz and /metrics', wholeNumber, 8080)
    .option('--log-level <level>', 'debug, info, warn or error', 'info')
    .option('--kubeconfig <file>', 'the kubeconfig to use outside a pod')
    .action(async (flags) => (await import('./operator.ts')).runOperator(flags));

  program
    .command('driver', { hidden: true })
    .description("run the application that the operator has mounted in a driver's pod")
    .action(async () => (await import('./driver.ts')).runDriver());

  program
    .command('fetch-files', { hidden: true })
    .description("put deps.files in an executor pod's working folder")
    .action(async () => (await import('./pod-files.ts')).fetchExecutorFiles());
}
