// The budget for decoded terrain. The help names it, so this file loads nothing.

export const DEFAULT_MEMORY_MB = 1024;
export const MEMORY_RANGE_MB = [8, 3000] as const;
