export type Json = string | number | boolean | null | Json[] | { [key: string]: Json | undefined }

/** JSON has no NaN or infinity. */
export const orNull = (value = NaN): number | null => (Number.isFinite(value) ? value : null)
