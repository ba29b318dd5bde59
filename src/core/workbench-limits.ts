/** The largest file that the workbench opens. It keeps several copies of the samples, and a tab has only a few gigabytes. */
export const WORKBENCH_LIMITS = { bytes: 256e6, samples: 80e6 } as const;
