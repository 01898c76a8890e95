import { baseName, withoutExtension } from './file-name.js';

/** The GDAL command that turns the file into one that can be read. */
export function conversionCommand(name: string): string {
  const input = baseName(name) || 'input';
  const output = withoutExtension(input) + (/\.tiff?$/i.test(input) ? '-converted.tif' : '.tif');
  // The line gets pasted into a shell, and a file name can hold anything.
  const quoted = (word: string): string => (/^\w[\w.-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
  // Without this it refuses a file of several variables.
  const each = /\.(nc|hdf|h5)$/i.test(input) ? ' -sds' : '';
  return `gdal_translate${each} -of GTiff ${quoted(input)} ${quoted(output)}`;
}
