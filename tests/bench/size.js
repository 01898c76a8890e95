/**
 * `full`, or `tiny` when DEPTHPICK_TINY is set. A tiny run shows that a benchmark works, and its figures mean nothing.
 * Pages get their sizes as arguments from the script that opens them.
 */
export const sized = (full, tiny) => (process.env.DEPTHPICK_TINY ? tiny : full);
