import { messageOf } from '../../../common/errors.ts';
import type { KubernetesClient } from '../../../common/kubernetes/client.ts';
import { REPORT_ANNOTATION, type DriverReport } from '../../../common/kubernetes/driver-report.ts';
import { PODS, type ObjectName } from '../../../common/kubernetes/objects.ts';
import { log } from '../../../common/log.ts';

/** Every report is a write to etcd, and the operator answers it with another. */
const INTERVAL_MS = 2000;

/** Keeps the annotation on the driver's pod up to date. A failure to report never fails a job. */
export class Reporter {
  readonly #client: KubernetesClient;
  readonly #pod: ObjectName;
  readonly #current: () => DriverReport;
  #timer: NodeJS.Timeout | undefined;
  #sending = Promise.resolve();
  #sent = '';
  #sentAt = -Infinity;

  constructor(client: KubernetesClient, pod: ObjectName, current: () => DriverReport) {
    this.#client = client;
    this.#pod = pod;
    this.#current = current;
  }

  /** Reports a change within the interval. */
  soon(): void {
    if (this.#timer) return;
    const delay = Math.max(0, this.#sentAt + INTERVAL_MS - performance.now());
    this.#timer = setTimeout(() => void this.now(), delay).unref();
  }

  now(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#sentAt = performance.now();
    return (this.#sending = this.#sending.then(() => this.#send()));
  }

  async #send(): Promise<void> {
    const report = JSON.stringify(this.#current());
    if (report === this.#sent) return;
    try {
      const metadata = { annotations: { [REPORT_ANNOTATION]: report } };
      await this.#client.patch(PODS, this.#pod, { metadata });
      this.#sent = report;
    } catch (error) {
      log.info(`The application's progress was not reported: ${messageOf(error)}`);
      this.soon();
    }
  }
}
