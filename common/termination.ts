/** One handler of SIGTERM for all of Kindling's parts, so that it can tell whether the program has its own. */

const SIGTERM_EXIT_CODE = 143;

/** It is told whether the process ends afterwards. */
type Task = (isEnding: boolean) => Promise<void>;

const tasks = new Set<Task>();

function terminate(): void {
  const isAlone = process.listenerCount('SIGTERM') === 1;
  // The program may end by itself once its queries have, and that is still no success.
  if (isAlone) process.exitCode = SIGTERM_EXIT_CODE;
  void Promise.allSettled([...tasks].map((task) => task(isAlone))).then(() => {
    if (isAlone) process.exit(SIGTERM_EXIT_CODE);
  });
}

/**
 * Has SIGTERM wait for `task`, and then end the process, unless the program handles that signal
 * itself. Gives what takes this back.
 */
export function beforeTermination(task: Task): () => void {
  // First, since a listener that is called only once no longer counts afterwards.
  if (tasks.size === 0) process.prependListener('SIGTERM', terminate);
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) process.off('SIGTERM', terminate);
  };
}
