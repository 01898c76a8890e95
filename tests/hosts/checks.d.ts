// For the site's page in check/, which runs these on a visitor's GPU.

/** Throws on failure, and may return a note on what it covered. */
export type Check = () => Promise<string | void>;

export const checks: Record<'webgpu' | 'webgl', Record<string, Check>>;
