/** `about` reports these, and docs/bridge.md lists them. */
export const LIMITS = {
  bodyBytes: 32_000_000,
  /** Waiting behind the one that runs. */
  queuedJobs: 8,
  /** Finished jobs that can still be asked for. */
  keptJobs: 32,
  defaultPageSize: 1000,
  largestPageSize: 10_000,
} as const;
