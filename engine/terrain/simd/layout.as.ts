// As in page-layout.ts.

export const PAGE_BITS = 7;
export const STRIP_BITS = 5;
export const VOID: i16 = -32768;
export const PAGE_CELLS = 1 << PAGE_BITS;
export const STRIP_CELLS = 1 << STRIP_BITS;
export const ROW_SAMPLES = STRIP_CELLS + 1;
export const STRIP_SAMPLES = ROW_SAMPLES * (PAGE_CELLS + 1);
