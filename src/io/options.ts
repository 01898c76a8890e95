import { Refusal } from './errors.js';
import { SAMPLE_BYTES } from './codecs/samples.js';
import type { ReadOptions } from './types.js';

const isPositive = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;
const isSide = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 2;
const isPair = (value: unknown): value is [number, number] =>
  Array.isArray(value) && value.length === 2 && value.every((item) => Number.isFinite(Math.fround(item)));

export function checkOptions(options: ReadOptions): void {
  const check = (key: keyof ReadOptions, expected: string, isValid: (value: unknown) => boolean): void => {
    const value = options[key];
    if (value === undefined || isValid(value)) return;
    const given = Array.isArray(value) ? `[${value.join(', ')}]` : String(value);
    throw new Refusal(`the option ${key} must be ${expected}, but is ${given}.`);
  };
  const checkChoice = (key: keyof ReadOptions, choices: unknown[]): void =>
    check(key, `one of ${choices.join(', ')}`, (value) => choices.includes(value));

  check('name', 'a string', (value) => typeof value === 'string');
  checkChoice('encoding', ['grey', 'terrain-rgb', 'terrarium', 'gsi']);
  check('layer', 'a string', (value) => typeof value === 'string');
  check(
    'sideFiles',
    'a list of { name, bytes }',
    (value) => Array.isArray(value) && value.every((file) => typeof file?.name === 'string' && file.bytes),
  );
  checkChoice('sampleType', Object.keys(SAMPLE_BYTES));
  checkChoice('byteOrder', ['little', 'big']);
  check('cellSize', 'a positive number or two', (value) =>
    isPair(value) ? value.every(isPositive) : isPositive(value),
  );
  check('heightRange', 'two finite numbers, the lower first', (value) => isPair(value) && value[0] <= value[1]);
  check('columns', 'a whole number from 2', isSide);
  check('rows', 'a whole number from 2', isSide);
  check('maxSamples', 'a number from 4', (value) => typeof value === 'number' && value >= 4);
  check('onProgress', 'a function', (value) => typeof value === 'function');
}
