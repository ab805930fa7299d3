export const PAGE_ROWS = 100;

/** Where the last page starts. */
export const lastOffset = (total: number): number => Math.max(Math.ceil(total / PAGE_ROWS) - 1, 0) * PAGE_ROWS;
