export * from './projection/index.js';
export * from './heightfield/index.js';
