import { useState } from 'preact/hooks';
import { useOverview } from '../application.ts';

/** Gives the button that hides the work of streaming queries, and the test of what is then left. */
export function useBatchFilter() {
  const { streams } = useOverview();
  const [isHiding, setIsHiding] = useState(false);
  return {
    isShown: ({ runId }: { runId?: string }) => !isHiding || runId === undefined,
    isHiding,
    button: streams > 0 && (
      <button aria-pressed={isHiding} onClick={() => setIsHiding(!isHiding)}>
        Hide streaming batches
      </button>
    ),
  };
}
